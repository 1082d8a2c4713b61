"""How an incident is being run: its footing, its base hospital, and whether patients are contaminated."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal
from bot.ledger.incidents import Footing

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True)
class FootingSet(Event, kind="footing_set"):
    incident: int
    footing: Footing

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        incident.footing = self.footing
        incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(f"incident {self.incident}", None)  # Hospitals have called their staff in.


@dataclass(frozen=True)
class DeconSet(Event, kind="decon_set"):
    incident: int
    on: bool
    agent: str | None = None

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        incident.decon, incident.agent = self.on, self.agent

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident]
        return Reversal(f"decon {self.incident}", DeconSet(self.incident, before.decon, before.agent))


@dataclass(frozen=True)
class BaseSet(Event, kind="base_set"):
    incident: int
    hospital: str | None

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].base_hospital = self.hospital

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].base_hospital
        return Reversal(f"base {self.incident}", BaseSet(self.incident, before))
