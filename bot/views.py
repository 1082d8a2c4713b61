"""The ledger as JSON. Other programs depend on these keys: add to them, and never change one."""

from datetime import datetime
from typing import Any

from bot.capacity import figures, source
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.scene import Count, Need, Stay
from bot.ledger.state import Ledger
from bot.region.model import Region

Json = dict[str, Any]


def ledger_json(ledger: Ledger, region: Region, incident: int | None = None) -> Json:
    incidents = [i for i in ledger.incidents.values() if incident in (None, i.id)]
    if incidents and incidents[-1].beds is not ledger.beds:
        # An earlier incident is shown with the figures of its own day.
        ledger = Ledger(
            incidents=ledger.incidents, beds=incidents[-1].beds, diversions=incidents[-1].diversions
        )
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
        "standby": incident.footing == "standby",
        "decon": incident.decon,
        "surges": list(incident.hospitals.surges),
        "base_hospital": incident.base_hospital or region.base_hospital,
        "patients": [_patient(patient, incident, region) for _, patient in sorted(incident.roll.all.items())],
        "counts": [_count(count, region) for count in incident.scene.counts],
        "tarps": [_count(count, region) for count in incident.scene.tarps],
        "staging": [_stay(stay, region) for stay in incident.scene.stays.values()],
        "requests": [_need(need, region) for need in incident.scene.needs.values()],
    }


def _count(count: Count, region: Region) -> Json:
    figures = {category.value: number for category, number in count.figures.items()}
    return {"at": _time(count.at, region), "figures": figures}


def _stay(stay: Stay, region: Region) -> Json:
    return {
        "unit": stay.unit,
        "kind": stay.kind and stay.kind.value,
        "agency": stay.agency,
        "in": _time(stay.time_in, region),
        "out": _time(stay.time_out, region),
    }


def _need(need: Need, region: Region) -> Json:
    return {
        "number": need.number,
        "text": need.text,
        "hospital": need.hospital,
        "at": _time(need.at, region),
        "filled_at": _time(need.filled_at, region),
    }


def _patient(patient: Patient, incident: Incident, region: Region) -> Json:
    age, outcome = patient.age, incident.hospitals.outcomes.get(patient.id)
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
        "sent_on_from": patient.sent_on_from,
        "release_reason": patient.release_reason,
        "outcome": outcome.disposition.value if outcome else None,
    }


def _hospital(ledger: Ledger, region: Region, code: str) -> Json:
    beds, diversion = figures(ledger, region, code), ledger.diversions.on.get(code)
    return {
        "diversion": diversion and {"reason": diversion.reason, "since": _time(diversion.at, region)},
        "source": source(beds),
        "beds": {
            category.value: {"reported": f.reported, "used": f.used, "walk_ins": f.walk_ins, "left": f.left}
            for category, f in beds.items()
        },
    }


def _time(time: datetime | None, region: Region) -> str | None:
    return time.astimezone(region.timezone).isoformat(timespec="seconds") if time else None
