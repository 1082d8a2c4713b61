"""Patients as the board lists them: by place, by hospital, by search, and one with their history."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from bot.board.attention import troubled, urgency
from bot.board.lens import Lens
from bot.board.timeline import Line
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient, PatientSaved, Status
from bot.summaries.exceptions import overdue
from bot.turn import Turn

_IN_A_LANE = 60
_FOUND = 1000


@dataclass(frozen=True, slots=True)
class Listed:
    patient: Patient
    overdue: bool
    typed_as: str  # What a command calls them, so that it cannot mean another who wears the same tag.


@dataclass(frozen=True, slots=True)
class Listing:
    shown: list[Listed]
    total: int


def place_of(patient: Patient) -> Status:
    """Someone who is assigned has not left."""
    return Status.ON_SCENE if patient.status is Status.ASSIGNED else patient.status


def lanes(turn: Turn, incident: Incident) -> dict[Status, Listing]:
    """The sickest first while they wait or travel, and the latest first once they have arrived."""
    at: dict[Status, list[Patient]] = {status: [] for status in Status}
    for patient in incident.roll.all.values():
        at[patient.status].append(patient)
    waiting = at[Status.ON_SCENE] + at[Status.ASSIGNED]
    return {
        Status.ON_SCENE: _sickest(turn, waiting, _IN_A_LANE),
        Status.EN_ROUTE: _sickest(turn, at[Status.EN_ROUTE], _IN_A_LANE),
        Status.ARRIVED: _latest(turn, at[Status.ARRIVED]),
    }


def inbound(turn: Turn, lens: Lens, hospital: str) -> Listing:
    """From every incident, since they all come through the same door. The soonest first."""

    def due(patient: Patient) -> tuple[bool, datetime, int]:
        soonest = patient.eta or patient.departed_at or patient.tagged_at
        return patient.status is Status.ASSIGNED, soonest, patient.id

    patients = [p for incident in _incidents(turn, lens) for p in incident.roll.inbound(hospital)]
    return Listing(_listed(turn, sorted(patients, key=due)[:_IN_A_LANE]), len(patients))


def received(turn: Turn, lens: Lens, hospital: str) -> Listing:
    patients = (p for incident in _incidents(turn, lens) for p in incident.roll.all.values())
    return _latest(turn, [p for p in patients if p.hospital == hospital and p.status is Status.ARRIVED])


def search(turn: Turn, lens: Lens, text: str, place: Status | None) -> Listing:
    """By any part of a tag, or by a unit or a hospital's code."""
    wanted = text.strip().lstrip("#").upper()
    incidents = [i for i in _incidents(turn, lens) if lens.hospital or wanted or i.id == lens.incident]
    found = [
        patient
        for incident in incidents
        for patient in incident.roll.all.values()
        if lens.sees(patient)
        and place in (None, place_of(patient))
        and (wanted in patient.label or wanted in (patient.unit, patient.hospital))
    ]
    return _sickest(turn, found, _FOUND)


def in_trouble(turn: Turn, lens: Lens, trouble: str) -> Listing:
    """All of one group under "Needs attention"."""
    incident = turn.ledger.incidents.get(lens.incident or 0)
    patients = troubled(turn, incident).get(trouble, []) if incident else []
    return _sickest(turn, [patient for patient in patients if lens.sees(patient)], _FOUND)


def history(turn: Turn, lens: Lens, id: int) -> tuple[Listed, list[Line]] | None:
    patient = turn.ledger.patients.get(id)
    if patient is None or not lens.sees(patient):
        return None
    lines = [
        Line.of(turn, entry)
        for entry in turn.ledger.incidents[patient.incident].history[id]
        if isinstance(entry.event, PatientSaved)
    ]
    return _listed(turn, [patient])[0], lines


def _incidents(turn: Turn, lens: Lens) -> list[Incident]:
    return [turn.ledger.incidents[id] for id in lens.incidents if id in turn.ledger.incidents]


def _sickest(turn: Turn, patients: list[Patient], most: int) -> Listing:
    first = sorted(patients, key=urgency)[:most]
    return Listing(_listed(turn, first), len(patients))


def _latest(turn: Turn, patients: list[Patient]) -> Listing:
    in_order = sorted(patients, key=lambda p: p.arrived_at or p.tagged_at)
    return Listing(_listed(turn, reversed(in_order[-_IN_A_LANE:])), len(patients))


def _listed(turn: Turn, patients: Iterable[Patient]) -> list[Listed]:
    return [Listed(p, overdue(turn.region, p, turn.now), _typed_as(turn, p)) for p in patients]


def _typed_as(turn: Turn, patient: Patient) -> str:
    roll = turn.ledger.incidents[patient.incident].roll
    return f"{patient.tag}-A" if not patient.twin and len(roll.find(patient.tag)) > 1 else patient.label
