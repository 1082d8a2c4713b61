"""Two `serve` processes on one PostgreSQL database."""

import signal

import pytest

from tests.faults.site import LOADING, MEDCOMM, VCMC, Site, eventually

pytest_plugins = ["tests.postgres"]


@pytest.fixture
async def pair(tmp_path, postgres):
    async with Site(tmp_path, postgres.create_database(), servers=2) as site:
        leader = await site.start()
        await site.open_incident()
        yield site, leader, next(server for server in site.servers if server is not leader)


async def test_both_take_webhooks_and_the_other_takes_over_from_one_that_is_killed(pair):
    site, leader, standby = pair
    site.twilio.servers = [standby.url]
    await site.twilio.say(LOADING, "tag 4821 I M 34 to VCMC")
    await site.twilio.wait_for(VCMC, "4821")
    assert await standby.metric("mcibot_leading") == await standby.metric("mcibot_parcels_total") == 0

    leader.kill()
    await site.telegram.say(MEDCOMM, "tag 4822 D F 60 to VCMC")
    await site.twilio.wait_for(VCMC, "4822")


async def test_a_frozen_leader_is_replaced_and_stands_by_when_it_wakes(pair):
    site, leader, standby = pair
    site.twilio.servers = [standby.url]
    leader.process.send_signal(signal.SIGSTOP)  # As a lost machine would, it closes no socket.
    await site.leader(among=[standby])
    await site.telegram.say(MEDCOMM, "tag 4821 I M 34 to VCMC")
    await site.twilio.wait_for(VCMC, "4821")

    async def stands_by():
        return "lost the lead" in leader.log and await leader.health() == 200

    leader.process.send_signal(signal.SIGCONT)
    await eventually(stands_by, "the old leader to stand by")
    assert await site.leader() is standby


async def test_both_outlive_a_crash_of_the_database(pair, postgres):
    site, leader, standby = pair

    async def refusing():
        return [await leader.health(), await standby.health()] == [503, 503]

    postgres.crash()
    try:
        said = site.twilio.say(LOADING, "tag 4821 I M 34 to VCMC")
        await eventually(refusing, "/healthz to fail")
        assert not said.acked
    finally:
        postgres.start()
    await said
    await site.twilio.wait_for(VCMC, "4821")
    assert site.tags() == ["4821"]
    assert [await leader.stop(), await standby.stop()] == [0, 0]
