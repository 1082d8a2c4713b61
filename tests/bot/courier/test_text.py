"""The SMS alphabet, and texts too long for one piece."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.channel import Receipt, TryLater, Unreachable
from bot.courier import gsm
from bot.courier.limits import limits_of, size_of
from bot.courier.packing import split
from bot.messages import Button, Priority
from storage.outbox import State
from tests.bot.courier.simulation import OTHER_PHONE, PHONE, SLACK, TELEGRAM

LONG = "\n".join(f"{tag} Immediate, male 34, to VCMC" for tag in range(4800, 4850))


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("St. John’s — “full”…", 'St. John\'s - "full"...'),
        ("José Muñoz, Zoë, Nguyễn", "José Muñoz, Zoe, Nguyen"),
        ("tag ٤٨٢١\u00a0I\u200b", "tag 4821 I"),
        ("1½ in cut", "1 1/2 in cut"),
        ("GCS ≤8, 50 µg", "GCS <=8, 50 mcg"),
        ("BP ≮ 90", "BP ? 90"),
        ("🚑 here\0", "? here"),
    ],
)
def test_spelling_for_sms_keeps_the_meaning(typed, sent):
    assert gsm.to_gsm(typed) == sent


@given(st.text(st.characters()))
def test_any_text_can_be_spelt_for_sms(text):
    assert set(gsm.to_gsm(text)) <= gsm._ALPHABET


@pytest.mark.parametrize(("text", "count"), [("x" * 160, 1), ("x" * 161, 2), ("x" * 307, 3), ("[" * 81, 2)])
def test_segments_are_counted_as_carriers_count_them(text, count):
    assert gsm.segments(text) == count


def test_only_sms_is_respelt(world):
    world.post("“full” 🚑", PHONE)
    world.post("“full” 🚑", SLACK)
    world.run(1)
    assert world.texts() == ['"full" ?', "“full” 🚑"]


@given(
    st.lists(
        st.sampled_from(["4821 ", "x" * 900, "[" * 400, "🚑" * 900, "\n", ". "]), min_size=1, max_size=30
    ),
    st.sampled_from(["sms", "telegram"]),
)
def test_splitting_loses_nothing_and_every_part_fits(words, channel):
    text = "".join(words)
    parts = split(text, channel)
    assert all(size_of(part, channel) <= limits_of(channel).size for part in parts)
    assert "".join(re.sub(r"^\(\d+/\d+\)|\s", "", part) for part in parts) == "".join(text.split())


def test_a_long_text_is_split_between_lines_and_each_part_of_a_drill_says_so():
    parts = split(f"DRILL {LONG}", "sms")
    assert [part[:11] for part in parts] == ["DRILL (1/3)", "DRILL (2/3)", "DRILL (3/3)"]
    assert all(part.endswith("to VCMC") for part in parts)


def test_an_urgent_text_passes_between_the_parts_of_anothers(world):
    letter = world.post(LONG)
    world.run(1)
    world.post("Immediate coming", OTHER_PHONE, priority=Priority.URGENT)
    world.run(20)
    assert [text[:5] for text in world.texts()] == ["(1/3)", "Immed", "(2/3)", "(3/3)"]
    assert letter.state is State.SENT


def test_only_the_part_that_failed_is_retried(world):
    world.faults[PHONE] = [None, TryLater("500")]
    world.post(LONG)
    world.run(30)
    assert [text[:5] for text in world.texts()] == ["(1/3)", "(2/3)", "(3/3)"]


def test_a_part_lost_by_the_carrier_sends_the_whole_again(world):
    world.post(LONG)
    world.run(30)
    world.receipt(world.arrived[1][1], Receipt.TRY_LATER)
    world.run(30)
    assert world.texts()[3:] == world.texts()[:3]


def test_the_next_address_gets_the_whole_text(world):
    world.faults[PHONE] = [None, Unreachable("opted out")]
    world.post(LONG, PHONE, SLACK)
    world.run(30)
    assert world.texts(SLACK) == [LONG]


def test_buttons_come_with_the_last_part(world):
    world.post(LONG * 3, TELEGRAM, buttons=(Button("Same", "1"),))
    world.run(5)
    assert [len(parcel.buttons) for _, parcel in world.arrived] == [0, 1]
