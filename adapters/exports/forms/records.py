"""A record for each patient, with what the ledger knows filled in and the rest left for the crew."""

from dataclasses import dataclass

from adapters.exports.case import Case
from adapters.exports.forms import cells
from adapters.exports.table import Cell
from bot.ledger.patients import Patient
from prompts import say

# The fields in order, and how many of a record's six columns each takes.
_PERSON = {"tag": 1, "category": 1, "age": 1, "sex": 1, "name": 2}
_CARE = {"injuries": 3, "agency": 1, "unit": 1, "base": 1}
_TRIP = {"destination": 1, "tagged": 1, "departed": 1, "arrived": 1, "disposition": 2}
_NO_TRIP = {"tagged": 1, "released": 1, "disposition": 4}


@dataclass(frozen=True, slots=True)
class Records:
    key: str  # Worded as a form is.
    fields: dict[str, int]
    patients: list[list[Cell]]
    filled_by: list[str]


def patient_records(case: Case) -> list[Records]:
    def records(key: str, fields: dict[str, int], patients: list[Patient]) -> Records:
        known = (_known(case, patient) for patient in patients)
        values = [[each[field] for field in fields] for each in known]
        return Records(key, fields, values, cells.recorders(case, patients))

    return [
        records(
            "records", _PERSON | _CARE | _TRIP, [patient for patient in case.patients if patient.hospital]
        ),
        records("non_transport", _PERSON | _CARE | _NO_TRIP, [p for p in case.patients if not p.hospital]),
    ]


def _known(case: Case, patient: Patient) -> dict[str, Cell]:
    trip, outcome = case.first_trip(patient), case.incident.hospitals.outcomes.get(patient.id)
    return {
        "tag": patient.label,
        "category": patient.category,
        "age": cells.age(patient.age),
        "sex": cells.sex(patient.sex),
        "name": case.name(patient),
        "injuries": case.typed(patient.injuries),
        "agency": case.agency(trip.unit),
        "unit": trip.unit,
        "base": case.incident.base_hospital or case.region.base_hospital,
        "destination": trip.hospital,
        "tagged": patient.tagged_at,
        "departed": trip.departed_at,
        "arrived": trip.arrived_at,
        "released": patient.released_at,
        "disposition": say("paperwork.disposition", now=cells.whereabouts(case, patient), outcome=outcome),
    }
