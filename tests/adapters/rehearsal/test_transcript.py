from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest

from adapters.rehearsal.transcript import parse_transcript, read_transcript
from bot.errors import UserError
from bot.region.loader import example_region_path, load_region

REGION = load_region(example_region_path())
DAY = date(2026, 1, 15)


def parse(text, day=DAY):
    return parse_transcript(text, REGION, day)


def gaps(text, day):
    return [later.at - earlier.at for earlier, later in pairwise(parse(text, day))]


def test_entries_keep_their_lines_times_and_text():
    entries = parse("# A comment\n9:05 medcomm: eta 14:25\n\n14:00:40 vcmc: 3 6 8\n14:30\n")
    assert [(e.line, e.at.astimezone(REGION.timezone).isoformat(), e.text) for e in entries] == [
        (2, "2026-01-15T09:05:00-08:00", "eta 14:25"),
        (4, "2026-01-15T14:00:40-08:00", "3 6 8"),
        (5, "2026-01-15T14:30:00-08:00", ""),
    ]
    assert entries[2].speaker is None


def test_indented_lines_continue_a_message_past_comments():
    (entry,) = parse("14:00 triage: tag 1 I\n# one\n    tag 2 D\n    # two\n\t#3 M F")
    assert entry.text == "tag 1 I\ntag 2 D\n#3 M F"


@pytest.mark.parametrize(
    ("who", "sender", "room"),
    [
        ("medcomm", "telegram:1001", "None"),
        ("VCMC", "sms:+18055550121", "None"),
        ("duty in ops", "slack:U0DUTY", "slack:C0OPS"),
        ("medcomm in ops", "telegram:1001", "slack:C0OPS"),
        ("(805) 555-0199", "sms:+18055550199", "None"),
    ],
)
def test_who_speaks_from_where(who, sender, room):
    speaker = parse(f"14:00 {who}: status")[0].speaker
    assert (str(speaker.sender), str(speaker.room)) == (sender, room)


def test_the_day_is_today_in_the_region():
    before = datetime.now(REGION.timezone).date()
    (entry,) = parse("23:59", None)
    assert entry.at.astimezone(REGION.timezone).date() in (before, datetime.now(REGION.timezone).date())


def test_an_earlier_time_is_the_next_day_and_the_same_time_is_not():
    assert gaps("23:50\n23:50\n00:10", DAY) == [timedelta(0), timedelta(minutes=20)]


def test_the_clocks_go_forward_and_back():
    assert gaps("01:55\n03:05", date(2026, 3, 8)) == [timedelta(minutes=10)]
    assert gaps("01:55\n01:05\n02:05", date(2026, 11, 1)) == [timedelta(minutes=10), timedelta(hours=1)]
    with pytest.raises(UserError, match="line 2: there is no 02:30:00 on 2026-03-08"):
        parse("01:55\n02:30", date(2026, 3, 8))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("14:00\n14:01 medcom: status", 'line 2: unknown person "medcom". Did you mean "medcomm"'),
        ("14:00 duty in opps: status", 'line 1: unknown room "opps"'),
        ("14:00 555-0199: status", "line 1: .* not a phone number"),
        ("14:00 medcomm status", "line 1: cannot read"),
        ("14:00 triage: tag 1 I\ntag 2 D", 'line 2: cannot read "tag 2 D"'),
        ("  14:00 medcomm: status", "line 1: cannot read"),
        ("14:00\n  tag 2 D", "line 1: a bare time has no message"),
        ("24:00 medcomm: status", 'line 1: "24:00" is not a time'),
        ("# Only a comment", "holds no messages"),
    ],
)
def test_a_mistake_names_its_line(text, cause):
    with pytest.raises(UserError, match=cause):
        parse(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_transcript_saved_on_windows_reads_the_same(tmp_path, encoding):
    text = "14:00 medcomm: tag 1 I\n  send 1 to St. John’s\n14:05\n"
    (tmp_path / "drill.txt").write_text(text, encoding, newline="\r\n")
    assert read_transcript(tmp_path / "drill.txt", REGION, DAY) == parse(text)
