"""What follows the tag and the hospital in a transfer: its urgency, its ambulance and its reason."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from bot.language import words
from bot.language.fields import Fields
from bot.language.numbers import read_clock, read_number
from bot.language.tags import read_unit
from bot.language.tokens import Cursor
from bot.language.trip import LONGEST_TRIP

_VEHICLES = words.bag("ambulance amb crew medics unit rig transport helicopter")
_HAS_COME = ("is here", "has arrived", "here", "arrived")
_CALLED_OFF = words.bag("cancel cancelled canceled off")
_HAS_LEFT = words.bag("left departed leaving departing gone")


@dataclass
class TransferLine:
    urgency: str | None = None
    trip: Fields = Fields()  # noqa: RUF009 (It is frozen.)
    ambulance_here: bool = False
    left: bool = False
    called_off: bool = False
    reason: str = ""


def read_transfer(cursor: Cursor, urgencies: Collection[str]) -> TransferLine:
    """Words that are nothing else are the reason, and the receiving hospital sees them as typed."""
    line, spans = TransferLine(), list[tuple[int, int]]()
    if cursor and set(cursor.words()) <= _CALLED_OFF:
        return TransferLine(called_off=True)
    while cursor:
        denied = cursor.peek(-1).word in words.HEDGES | {"non"}
        if cursor.peek().word in urgencies and not denied and line.urgency is None:
            line.urgency = cursor.take().word
        elif denied or not (_read_progress(cursor, line) or _read_trip(cursor, line)):
            joins = spans and spans[-1][1] == cursor.peek(-1).end
            start = spans.pop()[0] if joins else cursor.peek().start
            spans.append((start, cursor.take().end))
    line.reason = ", ".join(cursor.line[start:end] for start, end in spans)
    return line


def _read_progress(cursor: Cursor, line: TransferLine) -> bool:
    ahead = cursor.fork()
    named = ahead.skip(*_VEHICLES) or line.trip.unit is not None
    if named and ahead.skip_phrase(*_HAS_COME):
        line.ambulance_here = True
    elif ahead.skip(*_HAS_LEFT) and ahead.peek().word in ("", "at", "by", "unit", "eta", "now"):
        line.left = True  # Not `left leg`.
        ahead.skip("now")
    else:
        return False
    cursor.place = ahead.place
    return True


def _read_trip(cursor: Cursor, line: TransferLine) -> bool:
    ahead, trip = cursor.fork(), line.trip
    word = ahead.peek().word
    if ahead.skip_phrase("by air", "via air") and not ahead.peek().is_number:
        line.trip = replace(trip, air=True)
    elif word == "eta" and ahead.take():
        eta = read_clock(ahead) or read_number(ahead)
        if eta is None or (isinstance(eta, int) and eta > LONGEST_TRIP):
            return False
        ahead.skip(*words.MINUTES)
        line.trip = replace(trip, eta=eta)
    elif word == "at" and ahead.take() and (clock := read_clock(ahead)):
        line.trip = replace(trip, departed_at=clock)
    elif unit := _read_unit(ahead := cursor.fork()):
        line.trip = replace(trip, unit=unit)
    else:
        return False
    cursor.place = ahead.place
    return True


def _read_unit(cursor: Cursor) -> str | None:
    """`C5 fracture` names no unit."""
    led = cursor.skip("by", "via")
    if cursor.skip("unit"):
        return read_unit(cursor, numbered=False)
    word = cursor.peek().word
    plain = word == "medic" or (word[:1] == "m" and word[1:].isdigit())
    return read_unit(cursor) if led or plain else None
