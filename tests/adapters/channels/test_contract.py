"""What every channel promises, through its real SDK. For the radio, see also test_aprs."""

import asyncio
import logging
import traceback

import pytest

from bot.channel import SendError, TryLater, Unreachable
from tests.adapters.channels.bench import ago
from tests.providers import Fault, until

MARKUP = 'a < b & c > d &amp; <!channel> <b>x</b> <Hangup/> *y* _z_ `w` "é" 👍'
REFUSAL = {"sms": 21211, "slack": "channel_not_found", "telegram": 403, "aprs": "rej"}
WRONG_TOKEN = {
    "sms": {"twilio_auth_token": "a-wrong-token"},
    "slack": {"slack_bot_token": "xoxb-a-wrong-token"},
    "telegram": {"telegram_bot_token": "4200:a-wrong-token"},
}


def assert_discreet(bench, error):
    shown = "".join(traceback.format_exception(error))
    assert str(error)
    assert not [secret for secret in [*bench.settings.secrets(), "805555"] if secret in shown]


async def test_a_private_message_comes_from_its_sender_and_is_answered_there(each):
    await each.listen()
    message = await each.hear(each.provider.say(each.person, "2 4 6 & <more>\nsoon"))
    assert (message.text, message.group, message.addressed) == ("2 4 6 & <more>\nsoon", False, False)
    assert message.sender == message.chat == each.address()
    await each.send("Thank you", to=message.chat.id)
    assert [sent.text for sent in each.provider.received(each.person)] == ["Thank you"]


async def test_a_message_is_stored_before_it_is_acknowledged(each):
    await each.listen()
    each.intake.gate.clear()
    said = each.provider.say(each.person, "tag 4821 I")
    await until(lambda: each.intake.offered)
    await each.send()  # A whole round trip, which an early acknowledgement would have beaten.
    assert not said.acked
    each.intake.gate.set()
    await said
    assert each.intake.texts == ["tag 4821 I"]


async def test_a_message_that_cannot_be_stored_is_not_acknowledged_and_comes_again(each):
    await each.listen()
    each.intake.broken = True
    said = each.provider.say(each.person, "tag 4821 I")
    await until(lambda: len(each.intake.offered) >= 3)
    assert not said.acked
    each.intake.broken = False
    await said
    assert each.intake.texts == ["tag 4821 I"]


async def test_a_redelivery_has_the_same_key_and_a_repeat_has_another(each):
    await each.listen()
    said = await each.provider.say(each.person, "2 4 6")
    await each.provider.redeliver(said)
    assert len(each.intake.offered) >= 2
    assert each.intake.texts == ["2 4 6"]
    await each.provider.say(each.person, "2 4 6")
    assert each.intake.texts == ["2 4 6", "2 4 6"]


async def test_missed_messages_come_in_order_with_their_own_times(online):
    online.provider.page_size = 2
    times = [ago(minutes) for minutes in (30, 20, 10, 9, 8)]
    for number, time in enumerate(times):
        online.provider.say(online.person, f"tag {number}", missed=True, at=time)
    await online.listen()
    await until(lambda: len(online.intake.stored) == 5)
    expected = [(f"tag {number}", time) for number, time in enumerate(times)]
    assert [(message.text, message.sent_at) for message in online.intake.messages] == expected


async def test_nothing_is_lost_or_doubled_among_faults_and_duplicates(each):
    each.provider.chaos(seed=7, faults=0.2, duplicates=0.3, kinds=(Fault.SERVER_ERROR, Fault.DROPPED_SOCKET))
    await each.listen()
    texts = [f"tag {number}" for number in range(150)]
    for batch in (texts[:50], texts[50:100], texts[100:]):
        await asyncio.gather(*(each.provider.say(each.person, text) for text in batch))
    assert sorted(each.intake.texts) == sorted(texts)


async def test_relayed_text_stays_text(online):
    await online.send(MARKUP)
    assert [sent.text for sent in online.provider.deliveries] == [MARKUP]


async def test_sends_at_the_same_time_keep_their_own_outcomes(each):
    stem = "N0CA" if each.name == "aprs" else each.person
    people = [f"{stem}{number}" for number in range(20)]
    each.provider.refusals = dict.fromkeys(people[::2], REFUSAL[each.name])
    outcomes = await asyncio.gather(*(each.send(to=person) for person in people), return_exceptions=True)
    assert [type(outcome) for outcome in outcomes] == [Unreachable, type(None)] * 10


@pytest.mark.parametrize(
    ("fault", "arrived"), [(Fault.SERVER_ERROR, 0), (Fault.RATE_LIMIT, 0), (Fault.DROPPED_SOCKET, 1)]
)
async def test_a_passing_fault_is_left_to_the_courier_and_never_sent_twice(online, fault, arrived):
    await online.send()  # Leaves a connection open: a client is most apt to retry on a reused one.
    online.provider.retry_after = 7
    online.provider.fail(fault)
    with pytest.raises(TryLater) as caught:
        await online.send()
    assert caught.value.retry_after == (7 if fault is Fault.RATE_LIMIT else None)
    assert len(online.provider.requests[online.provider.sends]) == 2
    assert len(online.provider.deliveries) == 1 + arrived
    assert_discreet(online, caught.value)


async def test_a_provider_that_never_answers_is_given_up_on(each):
    each.channel = each.open(mcibot_provider_timeout=0.1)[0]
    each.provider.fail(Fault.LOST_ANSWER)
    with pytest.raises(TryLater, match="did not answer in time") as caught:
        await each.send()
    assert len(each.provider.deliveries) <= 1
    assert_discreet(each, caught.value)


async def test_a_provider_that_is_down_is_tried_later(each):
    await each.provider.__aexit__()
    with pytest.raises(TryLater) as caught:
        await each.send()
    assert_discreet(each, caught.value)


async def test_a_bad_address_is_unreachable(each):
    each.provider.refusals[each.person] = REFUSAL[each.name]
    with pytest.raises(Unreachable) as caught:
        await each.send()
    assert_discreet(each, caught.value)


async def test_wrong_credentials_are_named_as_such_but_not_shown(online):
    online.channel = online.open(**WRONG_TOKEN[online.name])[0]
    with pytest.raises(SendError, match="credentials were refused") as caught:
        await online.send()
    assert isinstance(caught.value, Unreachable)
    assert_discreet(online, caught.value)


async def test_the_fullest_log_holds_no_secret_number_or_message(each, caplog):
    caplog.set_level(logging.DEBUG)
    await each.listen()
    await each.provider.say(each.person, "name 4821 Jane Doe")
    await each.send("Jane Doe")
    each.provider.fail(Fault.SERVER_ERROR)
    if each.name == "aprs":
        await each.provider.__aexit__()  # Rather than wait for an ack that will not come.
        await until(lambda: "was lost" in caplog.text)
    with pytest.raises(TryLater):
        await each.send("Jane Doe, again")
    assert not [word for word in [*each.settings.secrets(), "805555", "Jane", "<h1>"] if word in caplog.text]
