"""What every event has in common. Each kind is defined beside the state that it changes."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from bot.ledger.state import Ledger

KINDS: dict[str, type["Event"]] = {}


@dataclass(frozen=True)
class Event:
    """Stored for good: a kind may gain fields that have defaults. Any other change needs a new version."""

    kind: ClassVar[str]
    version: ClassVar[int] = 1
    standing: ClassVar[bool] = False  # It outlives a purge.

    def __init_subclass__(cls, kind: str) -> None:
        cls.kind = kind
        KINDS[kind] = cls

    def apply(self, ledger: "Ledger", entry: "Entry") -> None:
        raise NotImplementedError

    def reversal(self, ledger: "Ledger") -> "Reversal | None":
        """Asked just before `apply`. None for bookkeeping, which `undo` does not see."""
        return None


@dataclass(frozen=True, slots=True)
class Reversal:
    record: str  # What was changed. A later change to the same record blocks the undo.
    event: Event | None  # None: it cannot be taken back.


@dataclass(frozen=True, slots=True)
class Entry:
    event: Event
    at: datetime  # When its message was sent, which is long before `recorded` if the message came late.
    recorded: datetime
    author: str | None  # None for the clock.

    @property
    def incident(self) -> int | None:
        return getattr(self.event, "incident", None)


@dataclass(frozen=True)
class Purged(Event, kind="purged"):
    """Keeps the numbers of removed records from being given out again."""

    standing = True

    last_incident: int
    last_patient: int
    last_question: int

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.last_incident = max(ledger.last_incident, self.last_incident)
        ledger.last_patient = max(ledger.last_patient, self.last_patient)
        ledger.last_question = max(ledger.last_question, self.last_question)
