"""Each hospital's own list of patients, and the transfers between them."""

from collections import defaultdict
from itertools import pairwise

from adapters.exports.case import Case
from adapters.exports.forms import cells
from adapters.exports.table import Cell, Form, Row, table
from bot.ledger.patients import Patient, Status
from prompts import say


def tracking(case: Case) -> list[Form]:
    """A patient who was transferred is on the list of both hospitals."""
    rows: defaultdict[str, list[Row]] = defaultdict(list)
    confirmers: defaultdict[str, list[str | None]] = defaultdict(list)
    for patient in case.patients:
        trips = case.trips(patient)
        for trip, onward in zip(trips, [*trips[1:], None], strict=True):
            if trip.hospital:
                person = [patient.label, case.name(patient), cells.sex(patient.sex), cells.age(patient.age)]
                outcome = _disposition(case, trip, onward)
                rows[trip.hospital].append([*person, patient.category, trip.arrived_at, *outcome])
        for entry in case.incident.history[patient.id]:
            record = getattr(entry.event, "patient", patient)
            if record.status is Status.ARRIVED:
                confirmers[record.hospital or ""].append(entry.author)

    columns = "tag name sex age category arrived disposition time"
    forms = [
        Form(
            "tracking",
            [table(columns, rows[code])],
            cells.authors(case, confirmers[code]),
            subject=say("paperwork.hospital", code=code, name=case.hospital_name(code)),
        )
        for code in case.hospitals
        if rows[code]
    ]
    return forms or [Form("tracking", [table(columns, [])], [])]


def _disposition(case: Case, trip: Patient, onward: Patient | None) -> list[Cell]:
    if onward:
        return [say("paperwork.transferred", p=onward), onward.departed_at]
    outcome = case.incident.hospitals.outcomes.get(trip.id)
    if outcome and outcome.hospital == trip.hospital:
        return [outcome.disposition.capitalize(), outcome.at]
    return [None if trip.status is Status.ARRIVED else say("paperwork.unconfirmed"), None]


def transfers(case: Case) -> Form:
    requests = case.incident.hospitals.transfers.values()
    by_start = {(request.patient, request.sending): request for request in requests}
    rows = []
    for patient in case.patients:
        for before, trip in pairwise(case.trips(patient)):
            request = by_start.get((patient.id, before.hospital or ""))
            asked = [request.urgency, request.requested_at, request.ambulance_at] if request else [None] * 3
            route = [patient.label, before.hospital, trip.hospital, trip.unit]
            rows.append([*route, *asked, trip.departed_at, trip.arrived_at])
    listed = table("tag from destination unit urgency requested ambulance_came departed arrived", rows)
    return Form("transfers", [listed], cells.authors(case, (request.author for request in requests)))
