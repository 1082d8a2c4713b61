"""A patient's record."""

from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


class Category(StrEnum):
    """Most urgent first."""

    IMMEDIATE = "immediate"
    DELAYED = "delayed"
    MINOR = "minor"
    EXPECTANT = "expectant"
    DECEASED = "deceased"


BED_CATEGORIES = (Category.IMMEDIATE, Category.DELAYED, Category.MINOR)


class Sex(StrEnum):
    MALE = "male"
    FEMALE = "female"
    UNKNOWN = "unknown"


class Status(StrEnum):
    ON_SCENE = "on_scene"
    ASSIGNED = "assigned"
    EN_ROUTE = "en_route"
    ARRIVED = "arrived"
    RELEASED = "released"


class Origin(StrEnum):
    SCENE = "scene"
    WALK_IN = "walk_in"
    UNMATCHED = "unmatched"


@dataclass(frozen=True, slots=True)
class Patient:
    id: int
    incident: int
    tag: str
    tagged_at: datetime
    twin: int = 0  # Above 0 for a further patient who wears the same tag.
    category: Category | None = None
    sex: Sex | None = None
    age: float | None = None  # Years.
    injuries: str | None = None
    step: int | None = None
    status: Status = Status.ON_SCENE
    origin: Origin = Origin.SCENE
    hospital: str | None = None
    unannounced: bool = False  # Reached a hospital without being sent to one.
    unit: str | None = None
    air: bool = False
    eta: datetime | None = None
    eta_minutes: int | None = None  # As typed, so that the same line again is known for a repeat.
    departed_at: datetime | None = None
    rerouted_at: datetime | None = None  # Stands in for the departure when a long trip was diverted.
    arrived_at: datetime | None = None
    void: bool = False
    sent_on_from: str | None = None  # On a second trip: the hospital or treatment site where it starts.
    released_at: datetime | None = None
    release_reason: str | None = None

    @property
    def label(self) -> str:
        """The tag, with a letter that tells twins apart: 2010, 2010-B."""
        if not self.twin:
            return self.tag
        return f"{self.tag}-{chr(ord('A') + self.twin) if self.twin < 26 else self.twin + 1}"

    @property
    def inbound(self) -> bool:
        return not self.void and self.status in (Status.ASSIGNED, Status.EN_ROUTE)

    @property
    def awaits_transfer(self) -> bool:
        return self.inbound and self.status is Status.ASSIGNED and self.sent_on_from is not None

    @property
    def on_scene(self) -> bool:
        """Alive and waiting to leave, with or without a destination."""
        waiting = self.status in (Status.ON_SCENE, Status.ASSIGNED) and not self.sent_on_from
        return waiting and not self.void and self.category is not Category.DECEASED


@dataclass(frozen=True)
class PatientSaved(Event, kind="patient_saved"):
    """The whole record as it now stands, so that no later rule can change what an old event meant."""

    patient: Patient
    action: str  # The command's keyword.

    @property
    def incident(self) -> int:
        return self.patient.incident

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        patient, before = self.patient, ledger.patients.get(self.patient.id)
        ledger.patients[patient.id] = patient
        ledger.last_patient = max(ledger.last_patient, patient.id)
        incident = ledger.incidents[patient.incident]
        incident.roll.update(before, patient)
        incident.beds.update(before, patient, entry.recorded, undoing=self.action == "undo")
        incident.history.setdefault(patient.id, []).append(entry)
        incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.patients.get(self.patient.id) or replace(self.patient, void=True)
        return Reversal(f"patient {before.id}", PatientSaved(before, "undo"))


@dataclass(frozen=True)
class PatientsChased(Event, kind="patients_chased"):
    """People were told that these are overdue, or still on scene."""

    incident: int
    patients: tuple[int, ...]
    on_scene: bool = False

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        for id in self.patients:
            ledger.incidents[self.incident].roll.stop_watching(ledger.patients[id], on_scene=self.on_scene)
