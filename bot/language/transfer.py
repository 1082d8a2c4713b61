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
_ALSO_SAID = {"emergency": "emergent", "emergently": "emergent", "urgently": "urgent"}
_EMERGENCY_THINGS = words.bag("room department dept contact")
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
    if cursor and set(cursor.words()) <= words.CANCELS | {"is", "off"} and cursor.words() != ["is"]:
        return TransferLine(called_off=True)
    if cursor.peek().word in words.CANCELS and cursor.peek(1).after_pause:  # Not `cancel the helicopter`.
        return TransferLine(called_off=True, reason=cursor.fork(1).rest())
    while cursor:
        denied = cursor.peek(-1).word in words.HEDGES | {"non"}
        urgency = urgency_in(cursor.peek().word, urgencies)
        names_a_thing = cursor.peek().word == "emergency" and cursor.peek(1).word in _EMERGENCY_THINGS
        if urgency and not denied and not names_a_thing and line.urgency is None:
            line.urgency = urgency
            cursor.take()
        elif denied or not (_read_progress(cursor, line) or _read_trip(cursor, line)):
            joins = spans and spans[-1][1] == cursor.peek().start - len(cursor.peek().gap)
            start = spans.pop()[0] if joins else cursor.peek().start
            spans.append((start, cursor.take().end))
    line.reason = ", ".join(cursor.line[start:end] for start, end in spans)
    return line


def urgency_in(word: str, urgencies: Collection[str]) -> str | None:
    return next((each for each in (word, _ALSO_SAID.get(word)) if each in urgencies), None)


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
