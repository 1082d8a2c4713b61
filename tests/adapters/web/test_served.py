"""The board in `mcibot serve`, with `mcibot link` beside it."""

import json
import re

import httpx
import pytest

from storage import Store
from tests.adapters.web.test_access import command
from tests.faults.site import LOADING, VCMC, Site, eventually

pytest_plugins = ["tests.postgres"]


@pytest.fixture
async def site(tmp_path):
    async with Site(tmp_path) as site:
        yield site


@pytest.fixture
async def pair(tmp_path, postgres):
    async with Site(tmp_path, postgres.create_database(), servers=2) as site:
        yield site


async def link(site, *arguments):
    return await site.mcibot("link", *arguments, "--region", site.region, "--db", site.db)


async def test_a_session_holds_in_both_processes_and_through_a_restart_until_its_role_ends(pair):
    site = pair
    await site.start()
    first, second = site.servers
    await site.open_incident()
    await site.twilio.say(LOADING, "board")
    path = re.search(r"/in/\w+", (await site.twilio.wait_for(LOADING, "/in/")).text)[0]

    async with httpx.AsyncClient(base_url=first.url, trust_env=False, timeout=30) as browser:
        assert (await browser.post(path)).status_code == 303
        assert (await browser.post(second.url + path)).status_code == 410

        site.twilio.servers = [first.url]
        async with browser.stream("GET", f"{second.url}/events") as stream:
            frames = (json.loads(line[6:]) async for line in stream.aiter_lines() if line)
            assert "Rice Ave" in (await anext(frames))["heading"]
            await site.twilio.say(LOADING, "tag 4821 I M 34")
            await anext(frame async for frame in frames if "4821" in frame.get("lanes", ""))
            assert await second.stop() == 0
            async for _ in frames:
                pass  # A stream that was cut, and not ended, would raise here.

        first.kill()
        await first.start()
        assert "4821" in (await browser.get("/past?minute=999999999")).json()["timeline"]
        answers = [(await command(browser, "where 4821")).text for _ in range(2)]
        assert all("4821 Immediate" in answer for answer in answers)
        roster = site.region.read_text()
        site.region.write_text(
            roster.replace('"Luis Okafor"\nroles = ["transport"]', '"L"\nroles = ["crew"]')
        )

        async def shut_out():
            return (await browser.get("/")).status_code == 401

        await eventually(shut_out, "the session to end")
    assert path not in first.log + second.log


async def test_a_command_from_the_board_is_answered_there_and_tells_others_as_a_text_would(site):
    await site.server.start()
    await site.open_incident()
    status, printed = await link(site, "Loading")
    assert status == 0 and "Luis Okafor" in printed

    async with httpx.AsyncClient(base_url=site.server.url, trust_env=False, timeout=30) as browser:
        await browser.post(re.search(r"/in/\w+", printed)[0])
        assert "4821 Immediate" in (await command(browser, "tag 4821 I M 34 to VCMC")).text
        await site.twilio.wait_for(VCMC, "4821")
        assert "gone to your phone" in (await command(browser, "invite crew", "the-second-key")).text
    await site.twilio.wait_for(LOADING, "join")
    assert not any("4821 Immediate" in each.text for each in site.twilio.received(LOADING))


async def test_the_operator_can_point_a_link_at_another_address(site):
    Store.open(site.db).close()
    _, printed = await link(site, "base", "--url", "http://192.0.2.1:8000/")
    assert re.match(r"http://192\.0\.2\.1:8000/in/\w{24}\n", printed)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["medcom"], 'Did you mean "medcomm"?'),
        (["base", "--url", "mci"], "--url"),
        (["base"], "no such database"),
    ],
)
async def test_a_mistake_in_asking_for_a_link_is_named(site, arguments, cause):
    status, printed = await link(site, *arguments)
    assert status == 2 and cause in printed
