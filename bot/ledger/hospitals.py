"""The hospitals' side of an incident: diversions, outcomes, transfers and surges."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True, slots=True)
class Diversion:
    reason: str | None
    author: str
    at: datetime
    renewed_at: datetime


@dataclass
class Diversions:
    """Shared, as beds are, by all incidents that are open together."""

    on: dict[str, Diversion] = field(default_factory=dict)  # By hospital.
    reminded_at: dict[str, datetime] = field(default_factory=dict)


class Disposition(StrEnum):
    ADMITTED = "admitted"
    SURGERY = "surgery"
    DISCHARGED = "discharged"
    DIED = "died"


@dataclass(frozen=True, slots=True)
class PatientOutcome:
    disposition: Disposition
    hospital: str
    at: datetime
    author: str
    note: str | None = None


@dataclass(frozen=True, slots=True)
class Transfer:
    """The request. The trip itself is in the patient's record, and the first trip in their history."""

    number: int
    patient: int
    sending: str
    receiving: str
    urgency: str | None
    requested_at: datetime
    author: str
    reason: str | None = None
    ambulance_at: datetime | None = None  # When it reached the sending hospital.


@dataclass
class Hospitals:
    outcomes: dict[int, PatientOutcome] = field(default_factory=dict)  # The latest, by patient.
    transfers: dict[int, Transfer] = field(default_factory=dict)  # By number.
    chased: set[tuple[int, datetime]] = field(default_factory=set)  # A transfer, and a limit that it missed.
    surges: tuple[str, ...] = ()  # Keys of the plan's surges.

    def transfer_of(self, patient: int) -> Transfer | None:
        return next((t for t in reversed(self.transfers.values()) if t.patient == patient), None)


@dataclass(frozen=True)
class DiversionSet(Event, kind="diversion_set"):
    incident: int
    hospital: str
    diversion: Diversion | None  # None lifts it.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        if self.diversion:
            incident.diversions.on[self.hospital] = self.diversion
        else:
            incident.diversions.on.pop(self.hospital, None)
        incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].diversions.on.get(self.hospital)
        return Reversal(f"diversion {self.hospital}", DiversionSet(self.incident, self.hospital, before))


@dataclass(frozen=True)
class DiversionQueried(Event, kind="diversion_queried"):
    incident: int
    hospital: str

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].diversions.reminded_at[self.hospital] = entry.recorded


@dataclass(frozen=True)
class OutcomeSet(Event, kind="outcome_set"):
    incident: int
    patient: int
    outcome: PatientOutcome | None

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        if self.outcome:
            incident.hospitals.outcomes[self.patient] = self.outcome
        else:
            incident.hospitals.outcomes.pop(self.patient, None)
        incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].hospitals.outcomes.get(self.patient)
        return Reversal(f"outcome {self.patient}", OutcomeSet(self.incident, self.patient, before))


@dataclass(frozen=True)
class TransferSet(Event, kind="transfer_set"):
    incident: int
    number: int
    transfer: Transfer | None  # None withdraws it.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        transfers = ledger.incidents[self.incident].hospitals.transfers
        if self.transfer:
            transfers[self.number] = self.transfer
        else:
            transfers.pop(self.number, None)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].hospitals.transfers.get(self.number)
        return Reversal(
            f"transfer {self.number} {self.incident}", TransferSet(self.incident, self.number, before)
        )


@dataclass(frozen=True)
class TransferChased(Event, kind="transfer_chased"):
    incident: int
    number: int
    limit: datetime

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].hospitals.chased.add((self.number, self.limit))


@dataclass(frozen=True)
class SurgeSet(Event, kind="surge_set"):
    incident: int
    surge: str
    on: bool

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        hospitals = ledger.incidents[self.incident].hospitals
        others = tuple(surge for surge in hospitals.surges if surge != self.surge)
        hospitals.surges = (*others, self.surge) if self.on else others

    def reversal(self, ledger: "Ledger") -> Reversal:
        was_on = self.surge in ledger.incidents[self.incident].hospitals.surges
        return Reversal(f"surge {self.surge} {self.incident}", SurgeSet(self.incident, self.surge, was_on))
