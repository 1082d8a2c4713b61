"""The ledger as JSON. Other programs depend on these keys: add to them, and never change one."""

from datetime import datetime
from typing import Any

from bot.capacity import figures, source
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.state import Ledger
from bot.region.model import Region

Json = dict[str, Any]


def ledger_json(ledger: Ledger, region: Region, incident: int | None = None) -> Json:
    incidents = [i for i in ledger.incidents.values() if incident in (None, i.id)]
    if incidents and incidents[-1].beds is not ledger.beds:
        # An earlier incident is shown with the figures of its own day.
        ledger = Ledger(incidents=ledger.incidents, beds=incidents[-1].beds)
    facilities = [code for i in incidents if i.beds is ledger.beds for code in i.facilities]
    codes = [hospital.code for hospital in region.hospitals] + facilities
    return {
        "incidents": [_incident(i, region) for i in incidents],
        "hospitals": {code: _hospital(ledger, region, code) for code in codes},
    }


def _incident(incident: Incident, region: Region) -> Json:
    return {
        "id": incident.id,
        "name": incident.name,
        "status": incident.status.value,
        "drill": incident.drill,
        "level": incident.level,
        "opened_at": _time(incident.opened_at, region),
        "closed_at": _time(incident.closed_at, region),
        "patients": [_patient(patient, region) for _, patient in sorted(incident.roll.all.items())],
    }


def _patient(patient: Patient, region: Region) -> Json:
    age = patient.age
    return {
        "tag": patient.label,
        "category": patient.category and patient.category.value,
        "sex": patient.sex and patient.sex.value,
        "age": int(age) if age is not None and age == int(age) else age,
        "injuries": patient.injuries,
        "step": patient.step,
        "status": patient.status.value,
        "hospital": patient.hospital,
        "unit": patient.unit,
        "origin": patient.origin.value,
        "air": patient.air,
        "departed_at": _time(patient.departed_at, region),
        "eta": _time(patient.eta, region),
        "arrived_at": _time(patient.arrived_at, region),
    }


def _hospital(ledger: Ledger, region: Region, code: str) -> Json:
    beds = figures(ledger, region, code)
    return {
        "source": source(beds),
        "beds": {
            category.value: {"reported": f.reported, "used": f.used, "walk_ins": f.walk_ins, "left": f.left}
            for category, f in beds.items()
        },
    }


def _time(time: datetime | None, region: Region) -> str | None:
    return time.astimezone(region.timezone).isoformat(timespec="seconds") if time else None
