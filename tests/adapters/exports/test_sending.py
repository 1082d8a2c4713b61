"""`close` sends the packet to the duty officer."""

import asyncio
import sys

import pytest

from adapters.exports import clerk
from bot.channel import Unreachable
from bot.courier import gsm
from bot.messages import Priority
from tests.adapters.exports.story import pages, rehearse
from tests.bot.courier.simulation import PHONE, SLACK, Simulation
from tests.faults.site import BASE, MEDCOMM, OPS, PATIENCE, Site

DUTY = {"slack": '"U0DUTY"', "telegram": "1002", "sms": '"+18055550109"'}


def packets(heard):
    return [message for message in heard if message.packet]


@pytest.mark.parametrize("closer", ["duty", "medcomm"])
def test_duty_and_its_room_get_it_whoever_closes_and_the_text_fits_one_segment(scene, closer):
    sent = packets(scene.say(closer, "close"))
    assert [(message.to, message.packet) for message in sent] == [("duty", 1), ("ops", 1)]
    assert "mcibot export pdf --incident 1" in sent[0].text
    assert gsm.segments(sent[0].text) == 1


def test_none_is_sent_for_a_mistake_for_a_drill_cut_short_or_on_clear(quiet):
    lines = ["mci Rice Ave", "undo", "drill Harbor", "mci Main St", "clear"]
    assert [packet for line in lines for packet in packets(quiet.say("medcomm", line))] == []


def test_an_alert_does_not_wait_for_a_packet_and_a_text_carries_no_file():
    world = Simulation()
    world.latency[SLACK] = 20
    for address in (SLACK, PHONE):
        world.post("paperwork", address, topic="packet 1", incident=1)
    world.run(2)
    world.post("alert", SLACK, priority=Priority.URGENT)
    world.run(2)
    assert [(parcel.text, parcel.packet) for _, parcel in world.arrived] == [
        ("paperwork", 1),
        ("paperwork", None),
        ("alert", None),
    ]


async def test_a_packet_that_cannot_be_made_is_a_failed_delivery(monkeypatch):
    monkeypatch.setattr(clerk, "_COMMAND", (sys.executable, "-c", "raise SystemExit(1)"))
    with pytest.raises(Unreachable, match="could not be made"):
        await clerk.Clerk(rehearse("14:00 duty: mci Rice Ave").desk).packet(1)


@pytest.fixture
async def site(tmp_path):
    async with Site(tmp_path) as site:
        with site.region.open("a") as region:
            for channel, address in DUTY.items():
                region.write(f'\n[[people]]\nid = "duty-{channel}"\nname = "Duty on {channel}"\n')
                region.write(f'roles = ["duty"]\n{channel} = {address}\n')
        await site.start()
        await site.open_incident()
        yield site


async def test_it_arrives_as_a_file_in_chat_and_as_a_line_by_text_without_names(site):
    await site.telegram.say(MEDCOMM, "tag 4821 dead M 70")
    await site.twilio.say("+18055550109", "name 4821 Placeholder Alpha")
    await site.telegram.say(MEDCOMM, "close")
    readers = [
        (site.slack, "U0DUTY"),
        (site.slack, OPS),
        (site.telegram, "1002"),
        (site.twilio, "+18055550109"),
    ]
    await asyncio.gather(*(each.wait_for(to, "mcibot export pdf", PATIENCE) for each, to in readers))

    assert site.ledger().incidents[1].identities.of(1).name == "Placeholder Alpha"
    files = site.slack.files + site.telegram.files
    assert sorted(to for to, _, _ in files) == ["1002", OPS, "U0DUTY"]
    ((name, content),) = {(name, content) for _, name, content in files}
    printed = " ".join(pages(content))
    assert name.startswith("incident-1-")
    assert "4821" in printed
    assert "Placeholder" not in printed


async def test_a_refused_upload_is_reported(site):
    site.slack.scopes = site.slack.scopes.replace("files:write,", "")
    await site.telegram.say(MEDCOMM, "close")
    report = await site.twilio.wait_for(BASE, "Duty on slack", PATIENCE)
    assert "paperwork" in report.text
