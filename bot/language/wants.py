"""What follows `need`: things that can be sent, or only talk."""

from dataclasses import dataclass

from bot.language.numbers import read_count
from bot.language.tokens import Cursor
from bot.language.words import CANCELS, bag

_LEADS = bag("a an the some more another additional extra few your")
_TALK = bag(
    "help assistance to you me info information details detail eta etas update updates status clarification "
    "answer answers advice confirmation time minute minutes min mins moment second sec call callback nothing "
    "no anything destination destinations report name names"
)
_CANCELS = CANCELS | bag("withdraw withdrawn disregard")
_AMBULANCES = bag("ambulance ambulances amb ambs ambos medic medics rig rigs als bls")
_OTHER_UNITS = bag("bus buses busses van vans helicopter helicopters helo helos chopper choppers")
_AFTER_AMBULANCE = _AMBULANCES | bag("unit units and & + to at for now asap please code")


@dataclass(frozen=True, slots=True)
class Want:
    ambulances: int
    for_units: bool


def read_want(cursor: Cursor) -> Want | None:
    """None for `need help` and `need an ETA`, which a person must read and nobody can fill."""
    ahead = cursor.fork()
    ahead.skip_all(_LEADS)
    read_count(ahead)
    ahead.skip_all(_LEADS)
    if not ahead or ahead.peek().word in _TALK or "?" in ahead.words():
        return None
    said = set(cursor.words())
    if not said.isdisjoint(_CANCELS):
        return None  # `need 2 ambulances cancelled` must not order two.
    return Want(_ambulances(cursor.fork()), not said.isdisjoint(_AMBULANCES | _OTHER_UNITS))


def read_withdrawal(cursor: Cursor) -> int | None:
    """The request's number in `3 cancel` or `cancel request 3`."""
    said = cursor.words()
    rest = [word for word in said if word not in _CANCELS and word not in ("request", "number", "please")]
    plain = len(rest) == 1 and rest[0].isdecimal() and len(rest[0]) < 6 and not _CANCELS.isdisjoint(said)
    return int(rest[0]) if plain else None


def _ambulances(cursor: Cursor) -> int:
    """`3 ALS and 2 more BLS` are five, and `5 ALS bags` are none."""
    total = 0
    while cursor:
        count = 1 if cursor.skip("an", "another") and not cursor.peek().is_number else read_count(cursor)
        if count is None:
            cursor.take()
            continue
        cursor.skip_all(_LEADS | {"ground", "air", "transport"})
        word, after = cursor.peek().word, cursor.peek(1)
        ends = not after.word or after.after_pause or after.is_number or after.word in _AFTER_AMBULANCE
        if word.startswith("ambulance") or (word in _AMBULANCES and ends):
            total += count
    return total
