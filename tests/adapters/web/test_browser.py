"""The board in Chromium."""

import re
from dataclasses import replace

import pytest
from playwright.async_api import expect

from bot.region.roles import Role

PATIENT = "tag 4821 I M 34 head injury to VCMC unit M12 eta 10"
PHONE, WALL = (390, 844), (1920, 1080)


def totals(page, category="immediate"):
    return page.locator(f".totals .{category} td")


async def send(page, line):
    await page.get_by_label("Command").fill(line)
    await page.keyboard.press("Enter")


async def press(button):
    """As a person would, once it has stopped moving."""
    await button.evaluate("button => Promise.all(button.getAnimations().map(each => each.finished))")
    await button.click()


async def test_without_a_link_there_is_only_a_door(post, visit):
    post.open()
    page = await visit(post.url, enter=False)
    await expect(page.locator("body")).to_contain_text("You are not signed in")
    await expect(page.locator("body")).not_to_contain_text("Rice")


async def test_an_idle_wall_follows_an_incident_from_its_declaration(post, visit):
    page = await visit(post.link("duty"))
    await expect(page.locator("h1")).to_have_text("No incident is open")
    post.open("drill Rice Ave, 20 patients", silent=["ovch"])
    await expect(page.locator(".banner.drill")).to_be_visible()
    await expect(page).to_have_title(re.compile("^DRILL Rice Ave"))

    post.say("medcomm", PATIENT)
    await expect(totals(page)).to_have_text(["0", "1", "0", "1"])
    await expect(page.locator("#hospital-VCMC .bed.immediate")).to_have_text("2 of 3")
    post.say("svh", "diversion on CT down")
    post.say("staging", "stage M31 als")
    await expect(page.locator("#hospital-SVH")).to_contain_text("Diversion")
    await expect(page.locator("#staging")).to_contain_text("M31")

    post.wait(minutes=21)
    await expect(page.locator("#concern-overdue")).to_contain_text("4821")
    await expect(page.locator("#concern-silent")).to_contain_text("OVCH 21 min")
    await expect(page.locator("#hospital-OVCH")).to_contain_text("Plan figure")
    await expect(page.locator("#hospital-VCMC")).to_contain_text("Stale: 21 min")

    post.say("medcomm", "mci Harbor Blvd")
    await expect(page.locator("h1")).to_have_text("Harbor Blvd")
    await expect(page.locator(".banner.drill")).to_have_count(0)


async def test_it_says_when_the_server_is_gone_and_catches_up_when_it_is_back(post, visit):
    post.open()
    page = await visit(post.link("medcomm"))
    await post.stop()
    await expect(page.locator("#lost")).to_contain_text("NOT live. Last heard at 14:00")
    await expect(page.locator("#lost")).to_be_visible()
    await send(page, "tag 4822 I F 60")
    await expect(page.locator("#answer")).to_contain_text("NOT confirmed")

    post.say("medcomm", PATIENT)
    await post.start()
    await expect(page.locator("#lost")).to_be_hidden()
    await page.keyboard.press("Enter")  # The line is still in the box.
    await expect(totals(page)).to_have_text(["1", "1", "0", "2"])


async def test_a_connection_that_stays_open_but_silent_counts_as_lost(post, visit):
    page = await visit(post.link("duty"))
    post.database_down = True
    await expect(page.locator("#lost")).to_be_visible()
    post.database_down = False
    await expect(page.locator(".when-live")).to_be_visible()


async def test_a_nurse_confirms_an_arrival_and_reports_beds_from_a_phone(post, visit):
    post.open()
    post.say("medcomm", PATIENT)
    page = await visit(post.link("vcmc"), size=PHONE)
    await expect(page.locator("#inbound")).to_contain_text(re.compile("4821.*head injury.*ETA 14:10", re.S))
    await press(page.get_by_role("button", name="Arrived: 4821"))
    await expect(page.locator("#received")).to_contain_text("4821")
    assert post.patient("4821").status == "arrived"

    await page.keyboard.press("Escape")
    for category, count in (("Immediate", "1"), ("Delayed", "0"), ("Minor", "7")):
        await page.get_by_role("spinbutton", name=category).fill(count)
    await page.get_by_role("button", name="Report beds").click()
    await expect(page.locator("#own_beds .bed")).to_have_text(["1 of 1", "0 FULL", "7 of 7"])


async def test_the_arrived_button_means_its_own_row_when_two_patients_wear_the_tag(post, visit):
    post.open()
    post.say("medcomm", PATIENT, "tag 4821 D F 60", "2", "send 4821-B to VCMC unit M2 eta 13")
    post.wait(minutes=13)
    page = await visit(post.link("vcmc"))
    await expect(page.locator(".eta small")).to_have_text(["3 min late", "due now"])
    await press(page.get_by_role("button", name="Arrived: 4821", exact=True))
    await expect(page.locator("#received .chip b")).to_have_text(["4821"])
    await expect(page.locator("#inbound .chip b")).to_have_text(["4821-B"])


async def test_a_button_that_has_just_moved_refuses_the_press(post, visit):
    post.open()
    post.say("medcomm", PATIENT, "tag 4822 D F 60 to VCMC unit M12 eta 10")
    page = await visit(post.link("vcmc"))
    # The second tap lands in the instant that the first patient's row goes.
    await page.evaluate("""() => new MutationObserver((_, observer) => {
        observer.disconnect();
        document.querySelector("#inbound .primary").click();
    }).observe(document.querySelector("#inbound ul"), {childList: true})""")
    post.say("vcmc", "4821 here")
    await expect(page.locator("#answer")).to_contain_text("NOT sent")
    assert post.patient("4822").status == "en_route"


async def test_control_works_by_keyboard_and_an_update_disturbs_nothing(post, visit):
    post.open()
    page = await visit(post.link("medcomm"))
    await page.keyboard.press("/")
    await page.keyboard.type("tag 4821 M 34\n")
    await page.locator("#answer").get_by_role("button", name="1 Minor").press("Enter")
    await expect(totals(page, "minor")).to_have_text(["1", "0", "0", "1"])

    await page.get_by_label("Command").fill("half a li")
    await page.locator("#lane-on_scene .row").focus()
    post.say("triage", "tag 4822 M F 60", "tag 4823 I M 20")
    await expect(page.locator("#lane-on_scene .row")).to_have_count(3)
    await expect(page.get_by_label("Command")).to_have_value("half a li")
    await page.keyboard.press("ArrowDown")
    await page.keyboard.press("Enter")
    await expect(page.locator("dialog h2")).to_contain_text("4822 Minor")
    post.say("medcomm", "send 4822 to CMH unit M7")
    await expect(page.locator("dialog li")).to_contain_text(["on scene", "en route to CMH by M7"])


async def test_the_slider_shows_an_earlier_minute_and_says_so(post, visit):
    post.open()
    post.wait(minutes=1)
    post.say("medcomm", PATIENT)
    post.wait(minutes=2)
    post.say("vcmc", "4821 here", "9 9 9")
    page = await visit(post.link("duty"))
    await page.get_by_label("Look back").press("ArrowLeft")
    await expect(page.locator("#rewound")).to_contain_text("Looking back at 14:02")
    await expect(page.locator("#hospital-VCMC .bed.immediate")).to_have_text("2 of 3")
    await expect(page.get_by_label("Command")).to_be_hidden()

    post.say("triage", "tag 4822 I F 60")
    post.say("duty", "tag 4824 M 20")
    await expect(page.locator("#yours li")).to_have_count(1)  # The update has come, and the past stays.
    await expect(totals(page)).to_have_text(["0", "1", "0", "1"])
    await page.get_by_role("button", name="Back to live").click()
    await expect(totals(page)).to_have_text(["1", "0", "1", "2"])


async def test_with_two_incidents_it_says_where_commands_go_and_keeps_a_closed_one(post, visit):
    post.open()
    post.say("medcomm", PATIENT)
    post.say("ic", "mci Harbor Blvd", "2")
    page = await visit(post.link("medcomm"))
    await expect(page.locator("h1")).to_have_text("Rice Ave")
    await page.get_by_role("link", name="Harbor Blvd").click()
    await expect(page.locator("#yours")).to_contain_text("Your commands go to Rice Ave")

    await page.get_by_role("link", name="Rice Ave").click()
    post.say("medcomm", "close", "1")
    await expect(page.locator("#heading .ended")).to_have_text("Closed")
    await expect(page.locator("#concern-unaccounted")).to_contain_text("4821")


async def test_a_nurse_who_is_also_base_can_switch_views(post, visit):
    post.open()
    post.say("medcomm", PATIENT)
    page = await visit(post.link("vcmc"))
    people = [
        replace(p, roles=p.roles | {Role.BASE}) if p.id == "vcmc" else p for p in post.desk.region.people
    ]
    post.desk.region = replace(post.desk.region, people=tuple(people))
    await expect(page.locator("#hospital-SVH")).to_be_visible()
    await page.get_by_role("link", name="VCMC only").click()
    await expect(page.get_by_role("button", name="Arrived: 4821")).to_be_visible()


async def test_typed_text_stays_text(post, visit):
    markup = "<img src=x onerror=fail()>"
    post.open(f"mci Rice Ave, {markup}")
    page = await visit(post.link("medcomm"))
    post.say("medcomm", f"update {markup}")
    await send(page, f"tag 4821 I M 34 {markup}")
    await page.locator("#lanes .row").click()
    for part in ("#heading", "#timeline", "#answer", "dialog"):
        await expect(page.locator(part)).to_contain_text(markup)
    await expect(page.locator("img")).to_have_count(0)


async def test_the_page_empties_when_its_role_is_handed_over(post, visit):
    post.open()
    page = await visit(post.link("medcomm"))
    post.say("ic", "role medcomm to transport")
    await expect(page.locator("body")).to_contain_text("You are not signed in")


async def test_signing_out_ends_the_session_and_not_only_the_cookie(post, visit):
    page = await visit(post.link("duty"))
    await page.get_by_role("button", name="Sign out").click()
    await expect(page.locator("body")).to_contain_text("You are not signed in")
    assert not post.desk.ledger.guests.sign_ins.sessions


@pytest.mark.parametrize("who", ["duty", "vcmc"])
async def test_many_patients_fit_the_wall_and_the_width_of_a_phone(post, visit, who):
    post.open()
    for unit in range(20):
        post.say(
            "medcomm", "\n".join(f"tag {5000 + 10 * unit + n} D F 30 to VCMC unit M{unit}" for n in range(10))
        )
    page = await visit(post.link(who))
    size = "() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
    assert tuple(await page.evaluate(size)) == WALL
    await page.set_viewport_size({"width": PHONE[0], "height": PHONE[1]})
    assert (await page.evaluate(size))[0] == PHONE[0]

    await page.get_by_role("searchbox").fill("5199")
    await page.keyboard.press("Enter")
    await expect(page.locator("dialog li")).to_have_text([re.compile("5199.*en route to VCMC by M19", re.S)])


@pytest.mark.parametrize("size", [WALL, (1024, 768), PHONE])
async def test_no_tag_is_cut_short(post, visit, size):
    post.open()
    post.say("medcomm", "tag 4822 D F 60 to LRHMC unit M3", "tag 10048233 I M 20 to SJRMC")
    post.say("lrhmc", "4822 here")
    page = await visit(post.link("duty"), size=size)
    hidden = "parts => parts.map(part => part.scrollWidth - part.clientWidth)"
    assert await page.locator(".row, .row b").evaluate_all(hidden) == [0] * 4
