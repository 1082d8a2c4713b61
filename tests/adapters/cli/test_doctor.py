import asyncio

import pytest

from storage import Store
from tests.faults.site import MEDCOMM, VCMC, Site


@pytest.fixture
async def site(tmp_path):
    async with Site(tmp_path) as site:
        yield site


def doctor(site, *options):
    return site.mcibot("doctor", "--region", site.region, "--db", site.db, *options)


def faults(output):
    return [line for line in output.splitlines() if "FAULT" in line]


async def test_a_sound_set_up_passes_and_nothing_is_sent(site):
    await site.start()
    status, output = await doctor(site)
    assert (status, faults(output)) == (0, [])
    assert {"region", "database", "sms", "slack", "telegram"} <= set(output.splitlines())
    assert not any(emulator.deliveries for emulator in site.providers)


async def test_every_fault_is_listed_in_one_run(site):
    await site.start()
    site.telegram.privacy = True
    site.slack.scopes = site.slack.scopes.replace("chat:write,", "")
    (site.folder / "mcibot.db").chmod(0o644)
    status, output = await doctor(site)
    assert status == 1
    for line, cause in zip(faults(output), ["chmod 600", "chat:write", "rivacy"], strict=True):
        assert cause in line


async def test_people_who_cannot_be_reached_are_named_and_no_database_is_made(site):
    site.env = {"PATH": site.env["PATH"], **site.telegram.env()}
    status, output = await doctor(site)
    unreachable, hospitals, roles = faults(output)
    assert status == 1
    assert "vcmc" in unreachable
    assert "medcomm" not in unreachable
    assert "VCMC, SVH, CMH" in hospitals
    assert "base, duty" in roles
    assert not (site.folder / "mcibot.db").exists()


async def test_a_communications_test_lists_who_answered(site):
    await site.start()
    sending = asyncio.create_task(doctor(site, "--send-test", "--wait", 0))
    await site.twilio.wait_for(VCMC)
    await site.telegram.wait_for(MEDCOMM)
    await sending
    await site.twilio.say(VCMC, "ok")
    await site.telegram.say(MEDCOMM, "ok")
    status, output = await doctor(site, "--answers")
    assert status == 1
    assert "Answered (2): medcomm, vcmc" in output
    assert "Not answered (5): " in output


async def test_no_test_is_queued_when_nothing_would_send_it(site):
    with Store.open(site.db) as store:
        status, output = await doctor(site, "--send-test")
        assert (status, store.is_empty()) == (2, True)
    assert "no service is running" in output
