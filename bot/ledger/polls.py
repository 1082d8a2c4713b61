"""Which hospitals have been asked for beds, and how long each has been silent."""

from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass
class Polling:
    heard_or_asked_at: datetime | None = None
    polled: bool = False
    silent_since: datetime | None = None  # The first poll of this spell of silence.
    reminded: bool = False
    escalated: bool = False

    def answered(self, at: datetime) -> None:
        self.heard_or_asked_at = max(at, self.heard_or_asked_at or at)
        if self.silent_since and at < self.silent_since:
            return  # A late message does not answer a poll that it never saw.
        self.silent_since, self.reminded, self.escalated = None, False, False


@dataclass(frozen=True)
class Polled(Event, kind="polled"):
    incident: int
    hospitals: tuple[str, ...]
    afresh: bool = False  # Polling had stopped, so an old silence does not carry on.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        for code in self.hospitals:
            if self.afresh:
                ledger.polls[code] = Polling()
            polling = ledger.polls[code]
            polling.polled, polling.heard_or_asked_at = True, entry.recorded
            polling.silent_since = polling.silent_since or entry.recorded


@dataclass(frozen=True)
class PollRepeated(Event, kind="poll_repeated"):
    incident: int
    hospitals: tuple[str, ...]

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        for code in self.hospitals:
            ledger.polls[code].reminded = True


@dataclass(frozen=True)
class SilenceEscalated(Event, kind="silence_escalated"):
    incident: int
    hospitals: tuple[str, ...]

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        for code in self.hospitals:
            ledger.polls[code].reminded = ledger.polls[code].escalated = True
