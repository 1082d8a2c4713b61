"""What many forms print in the same way."""

from collections.abc import Iterable
from datetime import datetime

from adapters.exports.case import Case
from adapters.exports.table import Cell
from bot import phrases
from bot.ledger.patients import Category, Origin, Patient, Status
from prompts import say


def age(years: float | None) -> Cell:
    """A number, but for an infant's months."""
    return int(years) if years and years == int(years) else phrases.age(years)


def sex(sex: str | None) -> str | None:
    return sex[0].upper() if sex else None


def who(patient: Patient) -> list[Cell]:
    """Tag, age and sex."""
    return [patient.label, age(patient.age), sex(patient.sex)]


def whereabouts(case: Case, patient: Patient) -> str:
    return say("paperwork.whereabouts", p=patient, reason=case.typed(patient.release_reason))


def was_transported(trip: Patient) -> bool:
    """Sent by control, and gone."""
    return trip.status in (Status.EN_ROUTE, Status.ARRIVED) and not trip.unannounced


def left_scene_at(trip: Patient) -> datetime | None:
    """Where nobody reported the departure, the arrival is the nearest that is known."""
    if trip.status in (Status.ON_SCENE, Status.ASSIGNED):
        return None
    return trip.released_at or trip.departed_at or trip.arrived_at


def from_scene(case: Case) -> list[Patient]:
    return [patient for patient in case.patients if patient.origin is Origin.SCENE]


def in_morgue(patient: Patient) -> bool:
    return patient.category is Category.DECEASED and patient.hospital is None


def authors(case: Case, ids: Iterable[str | None]) -> list[str]:
    return [case.author(id) for id in dict.fromkeys(ids) if id]


def recorders(case: Case, patients: Iterable[Patient], *, hospitals: bool = False) -> list[str]:
    """Who wrote these records: the scene and control, or else the hospitals."""
    entries = (entry for patient in patients for entry in case.incident.history[patient.id])
    saves = ((entry.author, getattr(entry.event, "action", None)) for entry in entries)
    return authors(case, (id for id, action in saves if (action in ("arrived", "walkin")) == hospitals))
