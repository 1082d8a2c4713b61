"""Who gets what over HTTP, whatever a page chooses to show."""

import asyncio
import json
import re

import pytest

from adapters.web.camera import Camera
from bot.board.lens import Wish
from bot.desk.records import store_outgoing
from bot.messages import Kind, Outgoing
from storage.outbox import State

GUEST = "+18055550199"
NAME = "Zzyzx"


async def command(client, text, key="the-first-key", **options):
    token = re.search(r'data-token="(\w+)"', (await client.get("/")).text)[1]
    return await client.post("/command", data={"text": text, "key": key, "token": token}, **options)


async def first_frame(client, query=""):
    async with client.stream("GET", f"/events?{query}", timeout=30) as stream:
        async for line in stream.aiter_lines():
            return json.loads(line.removeprefix("data: "))
    return None


async def everything(post, client, query=""):
    """All that this client can fetch."""
    minute = int(post.rehearsal.now.timestamp() // 60)
    paths = [
        "/?",
        f"/past?minute={minute}&",
        "/patients?",
        "/patients?find=48&",
        "/patients?trouble=overdue&",
    ]
    paths += [f"/patients/{id}?" for id in post.desk.ledger.patients]
    pages = [(await client.get(path + query)).text for path in paths]
    text = " ".join([*pages, *(await first_frame(client, query)).values()])
    return re.sub(r"[0-9a-f]{64}|\d{8}", "", text)  # A token or a time may happen to hold a tag's digits.


async def test_nothing_is_served_without_signing_in(post, client):
    post.open()
    nobody = await client()
    for cookies in ({}, {"mcibot": "made up"}):
        nobody.cookies = cookies
        for path in ("/", "/events", "/past?minute=1", "/patients", "/patients/1"):
            answer = await nobody.get(path)
            assert answer.status_code == 401
            assert "Rice" not in answer.text and "Ventura" not in answer.text
        assert (await nobody.post("/command", data={"text": "close", "key": "12345678"})).status_code == 401
    assert post.desk.ledger.open


async def test_a_preview_does_not_use_a_link_up_and_only_one_browser_can(post, client):
    link, preview = post.link("duty"), await client()
    for answer in (await preview.get(link), await preview.head(link)):
        assert answer.status_code == 200 and not answer.cookies
    browsers = [await client(), await client()]
    answers = await asyncio.gather(*(browser.post(link) for browser in browsers))
    assert sorted(answer.status_code for answer in answers) == [303, 410]


async def test_the_cookie_is_hidden_from_scripts_and_kept_to_https_where_that_is_used(post, client):
    headers = {"Origin": "https://mci.example.org", "Sec-Fetch-Site": "same-origin"}
    cookie = (await (await client()).post(post.link("duty"), headers=headers)).headers["set-cookie"]
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= set(cookie.split("; "))


@pytest.mark.parametrize(
    "headers", [{"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"}, {"Origin": "null"}]
)
async def test_another_site_can_neither_command_nor_sign_in(post, client, headers):
    post.open()
    duty = await client("duty")
    assert (await command(duty, "close", headers=headers)).status_code == 403
    assert (await duty.post(post.link("ic"), headers=headers)).status_code == 403
    assert post.desk.ledger.open


@pytest.mark.parametrize("token", ["", "wrong", "é"])
async def test_a_form_needs_its_sessions_token(post, client, token):
    post.open()
    duty = await client("duty")
    for path in ("/command", "/out"):
        answer = await duty.post(path, data={"text": "close", "key": "12345678", "token": token})
        assert answer.status_code == 403
    assert post.desk.ledger.open


async def test_a_command_has_only_its_persons_powers(post, client):
    post.open()
    assert "Not done" in (await command(await client("vcmc"), "close")).text
    assert post.desk.ledger.open


async def test_a_command_sent_twice_is_recorded_once_and_answered_twice(post, client):
    post.open()
    nurse = await client("vcmc")
    first, second = [(await command(nurse, "walkin D F 40")).text for _ in range(2)]
    assert "W1" in first and "W1" in second
    assert "already" not in first and "already got through" in second
    assert len(post.desk.ledger.patients) == 1


@pytest.mark.parametrize("query", ["", "hospital=0"])
async def test_a_hospital_gets_only_its_own_patients_and_the_totals(post, client, query):
    post.open()
    post.say(
        "medcomm", "tag 4821 I M 34 to VCMC unit M12", "tag 4822 D F 60 to SVH unit M7", "tag 4823 M M 9"
    )
    post.say("medcomm", "tag 4824 D M 50 to VCMC", "divert 4824 to CMH")
    post.wait(minutes=45)
    seen = await everything(post, await client("vcmc"), query)
    assert "4821" in seen and '<td class="sum">4</td>' in seen
    assert not re.search("4822|4823|4824|SVH|CMH", seen)


@pytest.mark.parametrize("query", ["", "incident=2"])
async def test_a_guest_gets_only_their_incident(post, client, query):
    post.open()
    post.say("medcomm", "tag 4821 I M 34", "invite crew")
    post.say(GUEST, f"join {next(iter(post.desk.ledger.guests.invitations))} Medic 31")
    post.say("ic", "mci Harbor Blvd", "2", "tag 4877 D F 60")
    assert "4877" in await everything(post, await client("duty"), query)
    seen = await everything(post, await client(GUEST), query)
    assert "4821" in seen
    assert not re.search("4877|Harbor", seen)


@pytest.mark.parametrize("who", ["duty", "family", "vcmc"])
async def test_names_never_reach_the_board_even_for_those_who_may_know_them(post, client, who):
    post.open()
    post.say("medcomm", "tag 4821 I M 34 to VCMC")
    post.say("family", f"name 4821 {NAME} Placeholder", f"describe 4821 {NAME} tattoo")
    post.say("triage", f"blue {NAME} Other, 40, F", f"log spoke to {NAME}")
    assert NAME in post.say("family", f"find {NAME}")["family"]
    browser = await client(who)
    answers = [
        await command(browser, line, f"the-key-{n}") for n, line in enumerate((f"find {NAME}", "where 4821"))
    ]
    assert NAME.lower() not in (await everything(post, browser) + "".join(a.text for a in answers)).lower()


async def test_only_control_and_command_see_others_questions_and_failed_deliveries(post, client):
    post.open()
    post.say("triage", "tag 4821 M 34")
    lost = Outgoing("ic", post.desk.region.person("ic").addresses, Kind.ALERT, "its text", incident=1)
    with post.desk.store.write() as transaction:
        transaction.outbox.add(store_outgoing(lost), None, State.FAILED, post.rehearsal.now)
    duty, crew = [(await first_frame(await client(who)))["attention"] for who in ("duty", "crew")]
    assert "Which category?" in duty and "Incident commander (1)" in duty and "its text" not in duty
    assert "Nothing is overdue" in crew


async def test_fifty_boards_share_one_picture(post, client, monkeypatch):
    post.open()
    taken, present = [], Camera.present
    monkeypatch.setattr(Camera, "present", lambda *job, lens: taken.append(lens) or present(*job, lens))
    for who in ("duty", "medcomm"):
        await client(who)
    digests = list(post.desk.ledger.guests.sign_ins.sessions) * 25
    streams = [post.board.feed.stream(digest, Wish()) for digest in digests]
    frames = await asyncio.gather(*map(anext, streams))
    assert all("Rice Ave" in frame for frame in frames)
    assert len(taken) == 1


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/past?minute=0", 200),
        ("/past?minute=99999999999", 422),
        ("/?incident=77", 200),
        ("/static/no.js", 404),
    ],
)
async def test_odd_addresses_are_no_fault(post, client, path, status):
    post.open()
    assert (await (await client("duty")).get(path)).status_code == status
