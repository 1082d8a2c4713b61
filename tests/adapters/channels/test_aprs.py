"""What the radio channel promises beyond the contract."""

import pytest

from adapters.channels.aprs import awaited, channel
from bot.channel import TryLater, Unreachable
from tests.providers import Fault, until
from tests.providers.aprs import BOT

TO_BOT = f":{BOT}:"


async def settle(bench):
    """The modem keeps order, so once this is acknowledged all before it has been dealt with."""
    await bench.provider.say(bench.person, "last", id="LAST")
    return bench.intake.texts[:-1], [each for each in bench.provider.payloads if "ackLAST" not in each]


def impatient(bench):
    bench.channel = bench.open(mcibot_provider_timeout=0.3)[0]


async def test_a_message_names_the_station_its_path_and_asks_gateways_to_pass_it_by(aprs):
    aprs.channel = aprs.open(mcibot_aprs_path="wide1-1")[0]
    await aprs.send("OK 4821 IMM")
    [(addresses, payload)] = aprs.provider.on_air
    assert addresses == ["APZMCI", BOT, "WIDE1-1", "RFONLY"]
    assert payload[:-5] == ":N0CALL-7 :OK 4821 IMM{"


@pytest.mark.parametrize(
    ("source", "payload"),
    [
        ("N0CALL-8", f"{TO_BOT}tag 4821 I{{1"),
        ("N0CALL", f"{TO_BOT}tag 4821 I{{1"),
        (BOT, f"{TO_BOT}tag 4821 I{{1"),
        ("N0CALL-7", ":N0CALL-1 :tag 4821 I{1"),
        ("N0CALL-7", ":BLN1     :net at seven{1"),
        ("N0CALL-7", f"}}N0CALL-7>APRS,TCPIP,N0CALL-7*:{TO_BOT}tag 4821 I{{1"),
        ("N0CALL-7", "!3416.50N/11913.70W-"),
        ("N0CALL-7", f"{TO_BOT}ack99"),
    ],
    ids=["unlisted", "other ssid", "own", "for another", "bulletin", "third party", "position", "stray ack"],
)
async def test_other_traffic_is_neither_stored_nor_answered(aprs, source, payload):
    aprs.intake.known_chats.append(BOT)
    await aprs.listen()
    aprs.provider.transmit(source, payload)
    assert await settle(aprs) == ([], [])


async def test_a_message_without_an_id_is_stored_once_and_not_acknowledged(aprs):
    await aprs.listen()
    aprs.provider.transmit(aprs.person, f"{TO_BOT}2 4 6")
    aprs.provider.transmit(aprs.person, f"{TO_BOT}2 4 6", "WIDE1*")
    assert await settle(aprs) == (["2 4 6"], [])


async def test_a_copy_is_not_acknowledged_again_at_once(aprs, monkeypatch):
    monkeypatch.setattr(channel, "ACK_AGAIN_SECONDS", 3600)
    await aprs.listen()
    for path in ((), ("WIDE1*",), ("WIDE2*",)):
        aprs.provider.transmit(aprs.person, f"{TO_BOT}2 4 6{{7", *path)
    assert await settle(aprs) == (["2 4 6"], [":N0CALL-7 :ack7"])


async def test_an_id_used_again_for_other_words_is_a_new_message(aprs):
    await aprs.listen()
    await aprs.provider.say(aprs.person, "2 4 6", id="1")
    aprs.provider.say(aprs.person, "1 4 6", id="1")
    await until(lambda: aprs.intake.texts == ["2 4 6", "1 4 6"])


async def test_a_reply_ack_acknowledges_ours_is_echoed_whole_and_makes_no_new_message(aprs):
    impatient(aprs)
    await aprs.listen()
    aprs.provider.fail(Fault.LOST_ANSWER)
    with pytest.raises(TryLater):
        await aprs.send("Beds?")
    ours = (await aprs.provider.wait_for(aprs.person)).request["id"]
    aprs.provider.transmit(aprs.person, f"{TO_BOT}2 4 6{{MM}}{ours}")
    aprs.provider.transmit(aprs.person, f"{TO_BOT}2 4 6{{MM}}")
    texts, payloads = await settle(aprs)
    assert (texts, payloads[1]) == (["2 4 6"], f":N0CALL-7 :ackMM}}{ours}")
    await aprs.send("Beds?")
    assert len(aprs.provider.requests["message"]) == 1


async def test_a_retry_waits_out_the_digipeaters_and_another_stations_ack_does_not_count(aprs):
    impatient(aprs)
    await aprs.listen()
    aprs.provider.fail(Fault.LOST_ANSWER)
    with pytest.raises(TryLater) as first:
        await aprs.send()
    ours = (await aprs.provider.wait_for(aprs.person)).request["id"]
    aprs.provider.transmit("N0CALL-8", f"{TO_BOT}ack{ours}")
    await settle(aprs)
    with pytest.raises(TryLater):
        await aprs.send()
    assert 0 < first.value.retry_after <= 31
    assert len(aprs.provider.requests["message"]) == 1


async def test_a_retry_keeps_its_id_even_after_a_restart(aprs, monkeypatch):
    monkeypatch.setattr(awaited, "RETRY_SECONDS", (0,))
    impatient(aprs)
    aprs.provider.fail(Fault.TIMEOUT)
    aprs.provider.fail(Fault.LOST_ANSWER)
    for _ in range(2):
        with pytest.raises(TryLater):
            await aprs.send()
    aprs.channel = aprs.open()[0]
    await aprs.send()
    assert len(aprs.provider.requests["message"]) == 3
    assert len(aprs.provider.deliveries) == 1


@pytest.mark.parametrize("text", ["", "x" * 68, "a{1", "a|b", "a~b", "a\nb", "é", "Acknowledged", "rej1"])
async def test_what_aprs_cannot_carry_is_refused_and_never_cut(aprs, text):
    with pytest.raises(Unreachable):
        await aprs.send(text)
    assert aprs.provider.on_air == []


async def test_it_carries_on_when_the_modem_restarts(aprs):
    await aprs.listen()
    await aprs.provider.__aexit__()
    await until(lambda: not aprs.provider.clients)
    said = aprs.provider.say(aprs.person, "2 4 6")
    await aprs.provider.__aenter__()
    await said
    await aprs.send()
    assert (aprs.intake.texts, len(aprs.provider.deliveries), aprs.failures) == (["2 4 6"], 1, [])


async def test_a_check_transmits_nothing_and_finds_an_empty_roster_or_a_dead_modem(aprs):
    assert [finding.ok for finding in await aprs.channel.check()] == [True, True]
    aprs.intake.known_chats.clear()
    assert [finding.ok for finding in await aprs.channel.check()] == [True, False]
    await aprs.provider.__aexit__()
    [finding] = await aprs.open()[0].check()
    assert (finding.ok, aprs.provider.on_air) == (False, [])
    assert "MCIBOT_KISS_ADDRESS" in finding.text
