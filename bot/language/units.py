"""Units as staging reports them: `M12 als AMR`, `M1 M2 als, B7 bls at 14:02`."""

from dataclasses import dataclass, field

from bot.language import words
from bot.language.numbers import Clock, read_clock
from bot.language.tags import looks_like_unit, read_unit
from bot.language.tokens import Cursor
from bot.ledger.scene import UnitKind

_KINDS = {
    word: kind
    for kind, spellings in {
        UnitKind.ALS: "als paramedic",
        UnitKind.BLS: "bls emt",
        UnitKind.AIR: "air helo helicopter chopper",
        UnitKind.BUS: "bus van",
    }.items()
    for word in spellings.split()
}
_FILLER = words.bag("and & is are in here staged staging from ground now") | words.COURTESY
_NOT_THERE = words.HEDGES | words.bag("? eta coming enroute route way left gone out")
_COUNTED = words.bag("seats passengers medics emts crew")  # `BUS2 bus 40 seats` is one bus.
_LONGEST_AGENCY = 4  # Words.


@dataclass
class Batch:
    """Units that share a kind, an agency and a time."""

    units: list[str] = field(default_factory=list)
    kind: UnitKind | None = None
    agency: list[str] = field(default_factory=list)
    at: Clock | None = None
    described: bool = False  # Something followed its units, so a further unit begins a new batch.


def read_batches(cursor: Cursor) -> list[Batch] | None:
    """None leaves the cursor at the word that spoils the line."""
    batches = [Batch()]
    while True:
        cursor.skip_all(_FILLER)
        batch = batches[-1]
        if not cursor:
            return batches if batch.units else None
        if kind := _read_kind(cursor):
            if batch.kind:
                batches.append(Batch(kind=kind))
            else:
                batch.kind, batch.described = kind, bool(batch.units)
        elif not batch.units and _is_agency_first(cursor):
            batch.agency.append(cursor.take().text)
        elif unit := _read_name(cursor, first=not batch.units):
            if batch.described:
                batches.append(Batch())
            batches[-1].units.append(unit)
        elif not batch.units or not _read_detail(cursor, batch):
            return None


def kind_by_name(unit: str) -> UnitKind | None:
    """BUS1 is a bus. M12 may be anything."""
    return _KINDS.get(unit.rstrip("0123456789").lower())


def _is_agency_first(cursor: Cursor) -> bool:
    """`AMR M16` is M16, as the patient lines will call it."""
    word = cursor.peek().word
    named = word in words.UNIT_KINDS or word == "unit" or word in _NOT_THERE
    return word.isalpha() and not named and looks_like_unit(cursor.peek(1).word)


def _read_kind(cursor: Cursor) -> UnitKind | None:
    """In `bus 1` the word is part of the name."""
    numbered = cursor.peek(1).is_number and not cursor.peek(1).after_pause
    if cursor.peek().word not in _KINDS or (numbered and cursor.peek(2).word not in _COUNTED):
        return None
    kind = _KINDS[cursor.take().word]
    if not cursor.peek(1).has_digit:
        cursor.skip("unit", "ambulance")
    return kind


def _read_name(cursor: Cursor, *, first: bool) -> str | None:
    """`Station 5` after a unit is its agency, and the `3` of `3 ambulances` is no unit at all."""
    if cursor.skip("unit"):
        return read_unit(cursor, numbered=False)
    token = cursor.peek()
    if token.is_number and len(token.word) < 2:
        return None
    named = token.word in words.UNIT_KINDS or token.word in _KINDS or looks_like_unit(token.word)
    return read_unit(cursor) if first or named or token.after_pause else None


def _read_detail(cursor: Cursor, batch: Batch) -> bool:
    batch.described = True
    if cursor.skip("at", "@") or cursor.peek(1).gap == ":":
        batch.at = read_clock(cursor)
        return batch.at is not None
    if cursor.peek().word in _NOT_THERE or len(batch.agency) == _LONGEST_AGENCY:
        return False
    batch.agency.append(cursor.take().text)
    return True
