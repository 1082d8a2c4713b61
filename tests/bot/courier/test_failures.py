"""Retries, the next address, receipts, and giving up."""

import random
import re

import pytest

from bot.channel import Moved, Receipt, TryLater, Unreachable
from bot.messages import Address, Priority
from storage.outbox import State
from tests.bot.courier.simulation import GROUP, OTHER_PHONE, PHONE, SLACK, TELEGRAM, Simulation

DOWN = TryLater("500")


def test_retries_back_off_in_seconds(world):
    world.faults[PHONE] = [DOWN] * 6
    letter = world.post("notice")
    world.run(60)
    assert world.times(PHONE) == [0, 1, 3, 7, 15, 30, 45]
    assert letter.state is State.SENT


def test_retry_after_holds_the_whole_account_on_twilio_and_slack(world):
    world.faults[PHONE] = [TryLater("429", retry_after=6)]
    world.post("first", PHONE)
    world.post("second", OTHER_PHONE)
    world.run(10)
    assert (world.times(PHONE), world.times(OTHER_PHONE)) == ([0, 6], [7])


def test_retry_after_holds_only_its_chat_on_telegram(world):
    world.faults[GROUP] = [TryLater("429", retry_after=40)]
    world.post("first", GROUP)
    world.run(1)
    world.post("second", TELEGRAM)
    world.run(50)
    assert (world.times(GROUP), world.times(TELEGRAM)) == ([0, 40], [1])


def test_a_long_retry_after_sends_the_letter_on_at_once(world):
    world.faults[TELEGRAM] = [TryLater("429", retry_after=40)]
    world.post("notice", TELEGRAM, PHONE)
    world.run(1)
    assert world.times(PHONE) == [0]


def test_a_hanging_channel_delays_no_other_even_for_the_same_person(world):
    world.faults[TELEGRAM], world.latency[TELEGRAM] = DOWN, 10
    world.post("notice", TELEGRAM, PHONE, to="medcomm")
    world.post("reply to their text", PHONE, TELEGRAM, to="medcomm")
    world.post("summary", SLACK)
    world.run(20)
    assert [(second, parcel.text) for second, parcel in world.arrived] == [
        (0, "reply to their text"),
        (0, "summary"),
        (10, "notice"),
    ]


def test_a_refusal_falls_back_at_once_and_leaves_the_thread_behind(world):
    world.faults[TELEGRAM] = Unreachable("blocked")
    world.post("notice", TELEGRAM, SLACK, thread="77")
    world.run(1)
    assert [(second, parcel.address, parcel.thread) for second, parcel in world.arrived] == [(0, SLACK, None)]


def test_a_channel_that_is_not_set_up_is_passed_over():
    world = Simulation(channels=["sms"])
    reachable, unreachable = world.post("notice", SLACK, PHONE), world.post("summary", SLACK)
    world.run(1)
    assert (reachable.state, unreachable.state) == (State.SENT, State.FAILED)


def test_a_short_fault_does_not_move_a_conversation(world):
    world.faults[TELEGRAM] = [DOWN] * 2
    world.post("notice", TELEGRAM, PHONE)
    world.run(30)
    assert (world.texts(TELEGRAM), world.texts(PHONE)) == (["notice"], [])


def test_a_channel_that_stays_down_is_passed_over_until_it_recovers(world):
    world.faults[TELEGRAM] = DOWN
    world.post("first", TELEGRAM, PHONE)
    world.run(20)
    world.post("second", TELEGRAM, PHONE)
    world.run(20)
    del world.faults[TELEGRAM]
    world.post("third", TELEGRAM, PHONE)
    world.run(5)
    assert world.times(PHONE) == [7, 20]
    assert world.texts(TELEGRAM) == ["third"]


def test_when_every_address_is_down_the_first_to_recover_is_used(world):
    world.faults |= {TELEGRAM: DOWN, PHONE: DOWN}
    world.post("notice", TELEGRAM, PHONE)
    world.run(40)
    del world.faults[TELEGRAM]
    world.run(20)
    assert world.texts(TELEGRAM) == ["notice"]


def test_a_rooms_stuck_summary_does_not_hold_up_a_reply_that_can_go_by_sms(world):
    world.faults[GROUP] = DOWN
    world.post("summary", GROUP, to="ops", priority=Priority.BACKGROUND)
    world.post("read-back", GROUP, PHONE, to="medcomm")
    world.run(15)
    assert world.texts(PHONE) == ["read-back"]


@pytest.mark.parametrize(
    ("details", "limit"),
    [
        ({"priority": Priority.URGENT}, 60),
        ({"priority": Priority.ROUTINE}, 120),
        ({"priority": Priority.BACKGROUND}, 300),
        ({"priority": Priority.URGENT, "about_failure": True}, 3600),
    ],
)
def test_a_letter_is_given_up_in_time_for_someone_to_phone(world, details, limit):
    world.faults[PHONE] = DOWN
    letter = world.post("notice", **details)
    world.run(limit - 1)
    assert letter.state is State.WAITING
    world.run(3)
    assert (letter.state, letter.reason) == (State.FAILED, "500")


def test_an_endless_retry_after_ends_in_failure_not_silence(world):
    world.faults[PHONE] = TryLater("429", retry_after=86400)
    letters = [world.post("notice", address, priority=Priority.URGENT) for address in (PHONE, OTHER_PHONE)]
    world.run(62)
    assert [letter.state for letter in letters] == [State.FAILED] * 2


def test_a_group_is_followed_to_its_new_id(world):
    new = Address("telegram", "-1005001")
    world.faults[GROUP] = Moved(new)
    world.post("first", GROUP)
    world.run(5)
    world.post("second", GROUP)
    world.run(5)
    assert world.texts(new) == ["first", "second"]
    assert len(world.times(GROUP)) == 1


def test_a_group_that_moves_in_a_circle_is_unreachable(world):
    new = Address("telegram", "-1005001")
    world.faults |= {GROUP: Moved(new), new: Moved(GROUP)}
    letter = world.post("notice", GROUP)
    world.run(10)
    assert letter.state is State.FAILED


def test_a_receipt_that_beats_the_providers_answer_is_not_overwritten(world):
    world.latency[PHONE] = 2
    letter = world.post("notice")
    world.run(1)
    world.receipt(world.attempts[0][1], Receipt.DELIVERED)
    world.run(5)
    assert letter.state is State.DELIVERED


def test_a_failure_that_beats_the_providers_answer_is_not_overwritten(world):
    world.latency[PHONE] = 2
    world.post("notice", PHONE, SLACK)
    world.run(1)
    world.receipt(world.attempts[0][1], Receipt.UNREACHABLE)
    world.run(5)
    assert world.texts(SLACK) == ["notice"]


def test_a_receipt_stops_the_retry_of_a_send_that_timed_out(world):
    world.faults[PHONE] = [TryLater("timed out")]
    world.post("notice")
    world.run(0.5)
    world.receipt(world.attempts[0][1], Receipt.DELIVERED)
    world.run(30)
    assert len(world.attempts) == 1


def test_a_repeated_failure_receipt_causes_one_resend(world):
    world.post("notice")
    for _ in range(3):
        world.run(5)
        world.receipt(world.attempts[0][1], Receipt.TRY_LATER)
    world.run(5)
    assert len(world.attempts) == 2


def test_a_carrier_that_keeps_losing_a_text_is_given_up(world):
    letter = world.post("notice")
    for _ in range(5):
        world.run(5)
        world.receipt(world.attempts[-1][1], Receipt.TRY_LATER)
    assert (len(world.attempts), letter.state) == (3, State.FAILED)


def test_a_failed_merged_text_sends_each_letter_on(world):
    world.post("4821", PHONE, SLACK)
    world.post("4822", PHONE, SLACK)
    world.run(2)
    world.receipt(world.attempts[0][1], Receipt.UNREACHABLE)
    world.run(2)
    assert world.texts(SLACK) == ["4821\n\n4822"]


@pytest.mark.parametrize("seed", range(25))
def test_under_any_faults_each_letter_arrives_in_order_or_fails(seed):
    dice, world = random.Random(seed), Simulation()
    routes = [(PHONE,), (TELEGRAM, OTHER_PHONE), (SLACK, GROUP, OTHER_PHONE)]
    troubles = [None, None, DOWN, TryLater("429", 20), Unreachable("blocked"), [DOWN, DOWN]]
    for number in range(1, 200):
        address = dice.choice(dice.choice(routes))
        world.faults[address], world.latency[address] = dice.choice(troubles), dice.choice([0, 0.3, 10])
        world.post(
            f"#{number} " + "word " * dice.choice([1, 30, 200]),
            *dice.choice(routes),
            priority=dice.choice(list(Priority)),
        )
        world.run(dice.choice([0, 0.1, 3, 30]))
    world.run(2000)

    arrived = list(dict.fromkeys(map(int, re.findall(r"#(\d+)", " ".join(world.texts())))))
    for letter in world.letters.values():
        assert letter.state is State.FAILED or (letter.state is State.SENT and letter.id in arrived)
    for route in routes:
        theirs = [id for id in arrived if world.letters[id].outgoing.route == route]
        assert theirs == sorted(theirs)
