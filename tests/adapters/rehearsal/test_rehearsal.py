from datetime import date
from unittest.mock import Mock

import pytest

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import parse_transcript
from bot.messages import Address, Kind
from bot.region.loader import example_region_path, load_region

REGION = load_region(example_region_path())


def entries(text):
    return parse_transcript(text, REGION, date(2026, 1, 15))


def clock(moment):
    return f"{moment.astimezone(REGION.timezone):%H:%M:%S}"


@pytest.fixture
def rehearsal():
    """Its desk only records what it is handed."""
    rehearsal = Rehearsal(REGION)
    rehearsal.desk = Mock(**{"next_deadline.return_value": None})
    rehearsal.desk.tick.return_value = rehearsal.desk.receive.return_value = []
    return rehearsal


@pytest.mark.parametrize("last", ["14:02 svh: 1 2 3", "14:04"])
def test_a_timer_fires_at_its_own_time_and_before_a_message_at_that_time(last):
    sent = Rehearsal(REGION).play(entries(f"14:00 medcomm: mci Rice Ave\n{last}"))
    polls = [(clock(s.at), s.line) for s in sent if (s.message.to, s.message.kind) == ("svh", Kind.POLL)]
    assert polls == [("14:00:00", 1), ("14:02:00", None)]


def test_a_deadline_that_never_clears_does_not_stop_the_clock(rehearsal):
    past, start, end = entries("13:00\n14:00\n14:00:03")
    rehearsal.step(start)
    rehearsal.desk.next_deadline.return_value = past.at
    rehearsal.step(end)
    ticks = [clock(call.args[0]) for call in rehearsal.desk.tick.call_args_list]
    assert ticks == ["14:00:01", "14:00:02", "14:00:03"]


@pytest.mark.parametrize(
    ("typed", "text", "addressed"),
    [
        ("/status", "status", True),
        ("@MCIbot: status", "status", True),
        ("@mcibot /status", "status", True),
        ("@mcibotany 2/4/6", "@mcibotany 2/4/6", False),
    ],
)
def test_a_message_reaches_the_desk_as_a_channel_would_hand_it_over(rehearsal, typed, text, addressed):
    rehearsal.play(entries(f"14:00 duty in ops: {typed}"))
    [message], now = rehearsal.desk.receive.call_args.args
    assert (message.text, message.addressed, message.group) == (text, addressed, True)
    assert (message.chat, message.sent_at) == (Address("slack", "C0OPS"), now)
