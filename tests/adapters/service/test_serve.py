"""The real `mcibot serve`, as a process, with the real SDKs and the three emulators."""

import resource
import socket
from datetime import UTC, datetime, timedelta

from tests.faults.site import (
    BASE,
    CMH,
    LOADING,
    MEDCOMM,
    MEDCOMM_PHONE,
    OPS,
    SVH,
    TRANSPORT,
    VCMC,
    eventually,
)
from tests.postgres import free_port
from tests.providers import Fault, until

HURRIED = "[timers]\nremind = 0.07\nescalate = 0.1\n"  # Minutes.


async def test_a_whole_incident_over_telegram_sms_and_slack(site):
    twilio, slack, telegram = site.providers
    with site.region.open("a") as region:
        region.write(HURRIED)
    await site.start()

    await telegram.say(MEDCOMM, "mci Rice Ave, train derailment, 20 patients")
    await telegram.wait_for(MEDCOMM, "Rice Ave")
    await slack.wait_for(OPS, "Rice Ave")
    for phone in (VCMC, SVH):
        await twilio.wait_for(phone, "Rice Ave")
        await twilio.say(phone, "2 4 6")

    await telegram.say(MEDCOMM, "tag 4821 I M 34 to VCMC unit M12")
    read_back = await telegram.wait_for(MEDCOMM, "4821 Immediate")
    assert "VCMC has 1 Immediate left" in read_back.text
    assert "M12" in (await twilio.wait_for(VCMC, "4821")).text
    await twilio.say(VCMC, "arrived 4821")
    await twilio.wait_for(VCMC, "4821")

    # CMH has been silent: it is asked again, base is told, and its phone rings.
    await twilio.wait_for_call(CMH)
    await twilio.wait_for(BASE, "CMH")
    assert len(twilio.received(CMH)) >= 2
    assert [call.to for call in twilio.calls] == [CMH]

    await telegram.say(MEDCOMM, "clear")
    await until(lambda: any("VCMC" in summary.table for summary in slack.received(OPS)), "a summary")
    await telegram.say(MEDCOMM, "close")
    await twilio.wait_for(VCMC, "closed")
    assert await site.server.stop() == 0

    ledger = site.ledger()
    assert [incident.status for incident in ledger.incidents.values()] == ["closed"]
    assert [(each.tag, each.status, each.hospital) for each in ledger.patients.values()] == [
        ("4821", "arrived", "VCMC")
    ]
    assert {event["level"] for event in site.server.events()} == {"info"}


async def test_when_a_hospital_cannot_be_told_the_sender_and_base_are(site):
    await site.start()
    await site.open_incident()
    site.twilio.undeliverable[VCMC] = 30005
    site.telegram.refusals[MEDCOMM] = 403
    await site.telegram.say(MEDCOMM, "tag 4821 I M 34 to VCMC unit M12")
    for phone in (MEDCOMM_PHONE, BASE):
        await site.twilio.wait_for(phone, "NOT been told about 4821")

    await site.twilio.say("+18055550199", "this is Jane Doe")
    await site.twilio.wait_for("+18055550199")
    metrics = (await site.server.get("/metrics"))[1]
    assert await site.server.metric("mcibot_outgoing_total", state="failed") >= 1
    assert await site.server.metric("mcibot_messages_total", channel="telegram", handling="handled") == 2
    await site.server.stop()
    tokens = [value for name, value in site.env.items() if "TOKEN" in name]
    for private in (*tokens, "8055550", "Jane", "Marta", "Rice", "male"):
        assert private not in site.server.log + metrics


async def test_what_came_while_it_was_down_is_applied_but_nothing_from_before_its_first_start(site):
    site.twilio.say(LOADING, "mci Last week", missed=True, at=datetime.now(UTC) - timedelta(seconds=5))
    site.slack.say(TRANSPORT, "mci Last month", missed=True)
    await site.start()
    await site.open_incident()
    site.server.kill()

    site.twilio.say(LOADING, "tag 4821 I M 34 to VCMC", missed=True)
    site.slack.say(TRANSPORT, "tag 4822 D F 60 to VCMC", missed=True)
    site.telegram.say(MEDCOMM, "tag 4823 M F 19 to VCMC")
    restarted = datetime.now(UTC)
    await site.start()
    await until(lambda: sorted(site.tags()) == ["4821", "4822", "4823"], "three patients")
    [incident] = site.ledger().incidents.values()
    assert all(entries[0].at <= restarted < entries[0].recorded for entries in incident.history.values())


async def test_a_kill_between_sending_and_marking_sends_again(site):
    await site.start()
    site.telegram.fail(Fault.LOST_ANSWER)
    await site.telegram.say(MEDCOMM, "?")
    first = await site.telegram.wait_for(MEDCOMM)
    site.server.kill()
    await site.start()
    assert (await site.telegram.wait_for(MEDCOMM)).text == first.text


async def test_a_clean_stop_sends_nothing_twice_and_a_rehearsal_nothing_at_all(site):
    transcript = site.folder / "transcript.txt"
    transcript.write_text("14:00 medcomm: mci Old Mill\n14:01 medcomm: close\n")
    assert (await site.mcibot("replay", transcript, "--region", site.region, "--db", site.db))[0] == 0
    for _ in range(2):
        await site.start()
        await site.twilio.say(VCMC, "status")
        await site.twilio.wait_for(VCMC)
        assert await site.server.stop() == 0
    assert [text.to for emulator in site.providers for text in emulator.deliveries] == [VCMC, VCMC]


async def test_channels_that_are_down_at_the_start_hold_up_no_other(site):
    site.env["MCIBOT_SLACK_API_URL"] = f"http://127.0.0.1:{free_port()}/api/"
    site.telegram.fail(Fault.SERVER_ERROR, times=5, on="getMe")
    await site.start()
    await site.twilio.say(LOADING, "mci Rice Ave")
    await site.twilio.wait_for(VCMC, "Rice Ave")
    await site.telegram.say(MEDCOMM, "tag 4821 I M 34 to VCMC")
    await site.twilio.wait_for(VCMC, "4821")
    assert await site.server.metric("mcibot_listener_failures_total", channel="slack") >= 1


async def test_the_roster_changes_without_a_restart_and_a_bad_edit_changes_nothing(site):
    await site.start()
    await site.open_incident()
    server, newcomer = site.server, "+18055550177"
    site.region.write_text(site.region.read_text().replace(LOADING, newcomer))
    await until(lambda: "reloaded" in server.log)
    site.region.write_text("name = ")
    await until(lambda: "cannot be read" in server.log)
    assert await server.metric("mcibot_region_file_ok") == 0

    await site.twilio.say(LOADING, "tag 4821 I M 34")
    await site.twilio.say(newcomer, "tag 4822 I M 34")
    assert site.tags() == ["4822"]


async def test_a_full_disk_acknowledges_nothing_and_loses_nothing(site):
    await site.start()
    await site.open_incident()
    server = site.server

    async def unhealthy():
        return await server.health() == 503

    # Every write beyond the first byte of any file now fails.
    room = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1, room[1]))
    said = [
        site.twilio.say(LOADING, "tag 4821 I M 34 to VCMC"),
        site.slack.say(TRANSPORT, "tag 4822 D F 60 to VCMC"),
        site.telegram.say(MEDCOMM, "tag 4823 M F 19 to VCMC"),
    ]
    await until(lambda: all(each.deliveries >= 2 for each in said), "each to be delivered again")
    await eventually(unhealthy, "/healthz to fail")
    assert not any(each.acked for each in said)
    assert site.tags() == []

    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, room)
    for each in said:
        await each
    await server.healthy()
    assert sorted(site.tags()) == ["4821", "4822", "4823"]
    assert "already" not in (await site.twilio.wait_for(LOADING, "4821")).text


async def test_a_port_in_use_is_one_clear_line_and_creates_no_database(site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, output = await site.mcibot("serve", "--region", site.region, "--port", port)
    assert (status, output.count("\n")) == (2, 1)
    assert f"port {port}: Address already in use" in output
    assert not (site.folder / "mcibot.db").exists()


async def test_a_database_that_would_forget_is_refused(site):
    status, output = await site.mcibot("serve", "--region", site.region, "--db", "sqlite://", "--port", 0)
    assert status == 2
    assert "in memory" in output
