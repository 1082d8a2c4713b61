"""Reads a transcript: who typed what, where and when."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path

from bot.files import mistake, read_text
from bot.messages import Address
from bot.region.addresses import BadAddress, phone_number
from bot.region.model import Region
from bot.region.spelling import unknown
from prompts import say

_ENTRY = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?(?:\s([^:]+):(.*))?")
_COMMENT = re.compile(r"#|\s+#(?!\w)")  # An indented "#4821" is a tag.


class BadEntry(ValueError):
    """Its text is the cause; the caller knows the place."""


@dataclass(frozen=True, slots=True)
class Speaker:
    label: str  # "vcmc", "medcomm in ops" or a phone number.
    sender: Address
    room: Address | None = None


@dataclass(frozen=True, slots=True)
class Entry:
    line: int
    at: datetime
    speaker: Speaker | None = None  # With nobody speaking, only the clock moves.
    text: str = ""


def read_transcript(path: Path, region: Region, day: date | None = None) -> list[Entry]:
    return parse_transcript(read_text(path), region, day, path)


def parse_transcript(
    text: str, region: Region, day: date | None = None, path: Path = Path("transcript")
) -> list[Entry]:
    """The entries, starting on `day`, or else today in the region."""
    start = datetime.combine(day or datetime.now(region.timezone).date(), time.min, region.timezone)
    now = start.astimezone(UTC)
    entries = []
    for line, head, more in _paragraphs(text):
        try:
            clock, who, first = _split(head)
            if more and not who:
                raise BadEntry(say("files.continues_nothing", text=more[0]))
            now = _next(clock, now, region)
            speaker = find_speaker(who, region) if who else None
        except BadEntry as error:
            raise mistake(path, str(error), line=line) from None
        entries.append(Entry(line, now, speaker, "\n".join([first, *more]).strip()))
    if not entries:
        raise mistake(path, say("files.no_entries"))
    return entries


def find_speaker(written: str, region: Region) -> Speaker:
    """`written` is a person's id or a phone number, perhaps followed by `in ROOM`."""
    who, _, where = " ".join(written.lower().split()).partition(" in ")
    label, addresses = _sender(who, region)
    if not where:
        return Speaker(label, addresses[0])
    room = next((room for room in region.rooms if room.id.lower() == where), None)
    if room is None:
        raise BadEntry(unknown("room", where, (room.id for room in region.rooms)))
    chat = room.addresses[0]
    sender = next((address for address in addresses if address.channel == chat.channel), addresses[0])
    return Speaker(f"{label} in {room.id}", sender, chat)


def _sender(who: str, region: Region) -> tuple[str, tuple[Address, ...]]:
    if person := next((person for person in region.people if person.id.lower() == who), None):
        return person.id, person.addresses
    if who[:1].isalpha():
        raise BadEntry(unknown("person", who, (person.id for person in region.people)))
    try:
        number = phone_number(who)
    except BadAddress as error:
        raise BadEntry(str(error)) from None
    return number, (Address("sms", number),)


def _paragraphs(text: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each unindented line, with its number and the indented lines under it."""
    paragraph: tuple[int, str, list[str]] | None = None
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip() or _COMMENT.match(line):
            continue
        if paragraph and line[0].isspace():
            paragraph[2].append(line.strip())
            continue
        if paragraph:
            yield paragraph
        paragraph = (number, line.rstrip(), [])
    if paragraph:
        yield paragraph


def _split(head: str) -> tuple[time, str, str]:
    if not (found := _ENTRY.fullmatch(head)):
        raise BadEntry(say("files.bad_entry", text=head))
    hour, minute, second, who, text = found.groups("")
    try:
        return time(int(hour), int(minute), int(second or 0)), who, text.strip()
    except ValueError:
        raise BadEntry(say("files.bad_time", given=head.split()[0])) from None


def _next(clock: time, now: datetime, region: Region) -> datetime:
    """The first moment from `now` when the region's clocks show this time.

    It is in UTC, because arithmetic on local times ignores daylight saving.
    """
    today = now.astimezone(region.timezone).date()
    readings = (
        datetime.combine(day, clock.replace(fold=fold), region.timezone)
        for day in (today, today + timedelta(days=1))
        for fold in (0, 1)  # The hour that is repeated in autumn.
    )
    reading = next(reading for reading in readings if reading.astimezone(UTC) >= now)
    moment = reading.astimezone(UTC)
    if moment.astimezone(region.timezone).time() != clock:
        raise BadEntry(say("files.skipped_time", given=clock, day=reading.date()))
    return moment
