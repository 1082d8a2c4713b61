"""The courier on a shared radio channel."""

import re
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from bot.channel import TryLater, Unreachable
from bot.courier import air
from bot.messages import Address, Priority
from storage.outbox import State
from tests.bot.courier.simulation import PHONE, Simulation

STATION = Address("aprs", "N0CALL-7")


def on_air():
    return Simulation(channels=("sms", "aprs"))


def test_when_sms_fails_the_radio_gets_its_own_wording():
    post = on_air()
    post.faults[PHONE] = Unreachable("off")
    post.post("4821 Immediate, crushed leg", PHONE, STATION, on_air="4821 IMM")
    post.run(5)
    assert [(parcel.address, parcel.text) for _, parcel in post.arrived] == [(STATION, "4821 IMM")]


def test_a_call_sign_without_wording_is_never_tried():
    post = on_air()
    letter = post.post("4821 Immediate, crushed leg", STATION)
    post.run(5)
    assert (post.attempts, letter.state) == ([], State.FAILED)


def test_all_stations_share_one_pace():
    post = on_air()
    for ssid in (1, 2, 3, 1):
        post.post("text", Address("aprs", f"N0CALL-{ssid}"), on_air="wording")
    post.run(30)
    assert [later - earlier for (earlier, _), (later, _) in pairwise(post.attempts)] == [5, 5, 5]


def test_a_long_message_is_not_started_over_each_time_that_sms_is_due_another_try():
    post = on_air()
    post.faults[PHONE] = TryLater("down")
    letter = post.post("text", PHONE, STATION, on_air="\n".join(["x" * 50] * 12))
    post.run(100)
    assert [text.split()[0] for text in post.texts()] == [f"({number}/12)" for number in range(1, 13)]
    assert letter.state is State.SENT


def test_a_silent_station_gets_several_tries_even_for_an_urgent_message():
    post = on_air()
    post.faults[STATION] = TryLater("no ack", retry_after=31)
    letter = post.post("text", STATION, on_air="wording", priority=Priority.URGENT)
    post.run(125)
    assert (post.times(STATION), letter.state) == ([0, 31, 62, 93], State.FAILED)


@given(st.lists(st.lists(st.text("AB12-/", min_size=1, max_size=22), min_size=1), min_size=1), st.booleans())
def test_parts_fit_keep_every_word_whole_and_each_say_drill(lines, drill):
    parts = air.messages("DRILL " * drill + "\n".join(map(" ".join, lines)), "DRILL")
    assert all(len(part) <= 67 and part.startswith("DRILL") == drill for part in parts)
    bodies = [re.sub(r"^(DRILL )?(\(\d+/\d+\) )?", "", part) for part in parts]
    assert " ".join(bodies).replace(";", "").split() == [word for line in lines for word in line]


def test_what_aprs_cannot_carry_is_shown_as_a_question_mark():
    assert air.messages("a{b|c~dé", "DRILL") == ["a?b?c?d?"]
