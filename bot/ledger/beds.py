"""Bed figures as snapshots, and the patients who count against each."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal
from bot.ledger.patients import BED_CATEGORIES, Category, Patient, Status

if TYPE_CHECKING:
    from bot.ledger.state import Ledger

Ward = tuple[str, Category]  # A hospital's beds of one category.


@dataclass
class Snapshot:
    reported: int | None = None  # None before the first report, while the plan's figure stands.
    at: datetime | None = None
    author: str | None = None
    used: set[int] = field(default_factory=set)
    walk_ins: set[int] = field(default_factory=set)


@dataclass(frozen=True, slots=True)
class Charge:
    ward: Ward
    walk_in: bool
    snapshot: int
    since: datetime


@dataclass
class Beds:
    """Shared by all incidents that are open together."""

    wards: dict[Ward, list[Snapshot]] = field(default_factory=dict)
    charges: dict[int, Charge] = field(default_factory=dict)  # By patient.
    _given_up: dict[tuple[int, Ward], tuple[Charge, int]] = field(default_factory=dict)

    def current(self, ward: Ward) -> Snapshot:
        return self.wards[ward][-1] if ward in self.wards else Snapshot()

    def update(self, before: Patient | None, after: Patient, now: datetime, *, undoing: bool) -> None:
        charge = self.charges.get(after.id)
        if charge and before and _stays_in_bed(before, after):
            self._lift(after.id)
            self._place(after.id, replace(charge, walk_in=after.unannounced))
            return
        ward = _ward(after)
        if charge and charge.ward == ward and charge.walk_in == after.unannounced:
            return
        if charge:
            self._lift(after.id)
            self._given_up[after.id, charge.ward] = charge, len(self.wards[charge.ward])
        if ward:
            self._place(after.id, self._charge(after, ward, now, undoing))

    def report(self, ward: Ward, snapshot: Snapshot, crossed: tuple[int, ...]) -> None:
        self._snapshots(ward).append(snapshot)
        for patient in crossed:
            if patient in self.charges and self.charges[patient].ward == ward:
                self._move(patient, len(self.wards[ward]) - 1)

    def withdraw(self, ward: Ward) -> None:
        snapshots = self._snapshots(ward)
        if len(snapshots) > 1:
            for patient in snapshots[-1].used | snapshots[-1].walk_ins:
                self._move(patient, len(snapshots) - 2)
            snapshots.pop()

    def _charge(self, patient: Patient, ward: Ward, now: datetime, undoing: bool) -> Charge:
        snapshots = self._snapshots(ward)
        place = len(snapshots) - 1
        old, reports_then = self._given_up.pop((patient.id, ward), (None, 0))
        if undoing and old and reports_then == len(snapshots):
            # Put back before any new report: the hospital's figure still allows for this patient.
            return replace(old, walk_in=patient.unannounced)
        if patient.arrived_at:
            # A report made with the patient already in the building allows for them too.
            while (at := snapshots[place].at) and at > patient.arrived_at:
                place -= 1
        return Charge(ward, patient.unannounced, place, patient.arrived_at or now)

    def _snapshots(self, ward: Ward) -> list[Snapshot]:
        return self.wards.setdefault(ward, [Snapshot()])

    def _move(self, patient: int, snapshot: int) -> None:
        self._place(patient, replace(self._lift(patient), snapshot=snapshot))

    def _place(self, patient: int, charge: Charge) -> None:
        self.charges[patient] = charge
        self._column(charge).add(patient)

    def _lift(self, patient: int) -> Charge:
        charge = self.charges.pop(patient)
        self._column(charge).remove(patient)
        return charge

    def _column(self, charge: Charge) -> set[int]:
        snapshot = self.wards[charge.ward][charge.snapshot]
        return snapshot.walk_ins if charge.walk_in else snapshot.used


def _ward(patient: Patient) -> Ward | None:
    if patient.void or not patient.hospital or patient.category not in BED_CATEGORIES:
        return None
    return patient.hospital, patient.category


def _stays_in_bed(before: Patient, after: Patient) -> bool:
    """A re-triage after arrival moves nobody."""
    arrived = before.status is after.status is Status.ARRIVED
    return arrived and before.hospital == after.hospital and _ward(after) is not None


@dataclass(frozen=True)
class BedsReported(Event, kind="beds_reported"):
    incident: int
    hospital: str
    figures: dict[Category, int]
    crossed: tuple[int, ...] = ()  # Patients of whom the hospital had not yet heard.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        for category, count in self.figures.items():
            ledger.beds.report(
                (self.hospital, category), Snapshot(count, entry.at, entry.author), self.crossed
            )
        ledger.polls[self.hospital].answered(entry.at)
        ledger.people.owe_drill.pop(self.hospital, None)
        for incident in ledger.open_incidents():
            incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(
            f"beds {self.hospital}", BedsWithdrawn(self.incident, self.hospital, tuple(self.figures))
        )


@dataclass(frozen=True)
class BedsWithdrawn(Event, kind="beds_withdrawn"):
    incident: int
    hospital: str
    categories: tuple[Category, ...]

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        for category in self.categories:
            ledger.beds.withdraw((self.hospital, category))
        for incident in ledger.open_incidents():
            incident.news.append(entry)


@dataclass(frozen=True)
class NoticeFailed(Event, kind="notice_failed"):
    """A hospital was not told of these patients."""

    incident: int
    hospital: str
    patients: tuple[int, ...]

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].untold.update(dict.fromkeys(self.patients, self.hospital))
