"""What each person has changed, line by line, and how to take it back."""

from bisect import bisect_left
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True, slots=True)
class Change:
    number: int
    author: str
    at: datetime
    source: str  # The key of its message.
    line: str
    reversals: tuple[Reversal, ...]

    @property
    def records(self) -> set[str]:
        return {reversal.record for reversal in self.reversals}


@dataclass
class Changes:
    last: int = 0
    pending: list[Reversal] = field(default_factory=list)  # Those of the line being carried out.
    by_author: dict[str, list[Change]] = field(default_factory=dict)
    _by_record: dict[str, list[Change | None]] = field(default_factory=dict)

    def overtaken(self, change: Change) -> bool:
        """Whether a record has been changed again since."""
        return any(self._by_record[record][-1] is not change for record in change.records)

    def overtake(self, record: str) -> None:
        self._by_record.setdefault(record, []).append(None)

    def add(self, change: Change) -> None:
        self.last = change.number
        self.by_author.setdefault(change.author, []).append(change)
        for record in change.records:
            self._by_record.setdefault(record, []).append(change)

    def remove(self, author: str, number: int) -> None:
        changes = self.by_author.get(author, [])
        place = bisect_left(changes, number, key=lambda change: change.number)
        if place < len(changes) and changes[place].number == number:
            for record in changes.pop(place).records:
                self._by_record[record].pop()


@dataclass(frozen=True)
class ChangeMade(Event, kind="change_made"):
    """Follows the events of one line, and binds them into one change."""

    incident: int | None
    number: int
    source: str
    line: str

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        reversals, ledger.changes.pending = tuple(ledger.changes.pending), []
        if reversals and entry.author:
            ledger.changes.add(Change(self.number, entry.author, entry.at, self.source, self.line, reversals))


@dataclass(frozen=True)
class ChangeUndone(Event, kind="change_undone"):
    """Follows the events that took a change back, which are no change themselves."""

    incident: int | None
    number: int

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.changes.pending = []
        ledger.changes.remove(entry.author or "", self.number)
