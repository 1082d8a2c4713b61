"""What has been asked and warned about the units: approval of a bus load, and the state of staging."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal
from bot.region.roles import Role

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True)
class LoadOpened(Event, kind="load_opened"):
    """A bus needs approval for a load, or, once it is back in staging, no longer has one."""

    incident: int
    unit: str
    open: bool = True

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        answers = ledger.incidents[self.incident].scene.bus_answers
        if self.open:
            answers[self.unit] = {}
        else:
            answers.pop(self.unit, None)


@dataclass(frozen=True)
class LoadAnswered(Event, kind="load_answered"):
    incident: int
    unit: str
    role: Role
    approved: bool

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        answers = ledger.incidents[self.incident].scene.bus_answers
        answers.setdefault(self.unit, {})[self.role] = self.approved

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(f"load {self.unit}", None)  # The bus may have left on the strength of it.


@dataclass(frozen=True)
class StagingWarned(Event, kind="staging_warned"):
    incident: int
    low: bool  # False once enough units are back for a new warning to mean something.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].scene.warned_low = self.low


@dataclass(frozen=True)
class IdleUnitsChecked(Event, kind="idle_units_checked"):
    incident: int

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].scene.idle_checked_at = entry.recorded
