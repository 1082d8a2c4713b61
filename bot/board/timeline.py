"""The events that the board may tell of. A kind that is not listed here never appears."""

from dataclasses import dataclass
from datetime import datetime
from typing import Self

from bot.board.lens import Lens
from bot.ledger.beds import BedsReported, BedsWithdrawn, NoticeFailed
from bot.ledger.events import Entry, Event
from bot.ledger.hospitals import DiversionSet
from bot.ledger.incidents import IncidentOpened, LevelReached, LevelSet, PhaseChanged, UpdateSent
from bot.ledger.patients import PatientSaved
from bot.ledger.polls import SilenceEscalated
from bot.ledger.scene import Counted, StaySet
from bot.turn import Turn

LENGTH = 40

_ANNOUNCED = (IncidentOpened, LevelSet, LevelReached, PhaseChanged, UpdateSent)
_SCENE = (PatientSaved, Counted, StaySet)
_HOSPITALS = (BedsReported, BedsWithdrawn, DiversionSet, SilenceEscalated, NoticeFailed)


@dataclass(frozen=True, slots=True)
class Line:
    at: datetime
    by: str
    event: Event

    @classmethod
    def of(cls, turn: Turn, entry: Entry) -> Self:
        return cls(entry.at, turn.roster.name(entry.author), entry.event)


def kinds(lens: Lens) -> tuple[str, ...]:
    """A hospital hears only what is announced to all of them."""
    shown: tuple[type[Event], ...] = _ANNOUNCED
    if not lens.hospital:
        shown += _SCENE + _HOSPITALS if lens.sees_beds else _SCENE
    return tuple(event.kind for event in shown)


def lines(turn: Turn, entries: list[Entry]) -> list[Line]:
    """A trigger that was met below the level that a person had set changed nothing."""
    return [Line.of(turn, e) for e in entries if not isinstance(e.event, LevelReached) or e.event.rises]
