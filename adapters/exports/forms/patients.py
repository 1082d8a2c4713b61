"""The forms that list the scene's patients."""

from adapters.exports.case import Case
from adapters.exports.forms import beds, cells
from adapters.exports.table import Form, Row, Section, Table, table
from bot.ledger.patients import BED_CATEGORIES, Category, Patient
from prompts import say


def level_one(case: Case) -> Form:
    def row(patient: Patient) -> Row:
        trip = case.first_trip(patient)
        found = [patient.category, patient.step, case.typed(patient.injuries)]
        destination = say("paperwork.released") if trip.released_at else trip.hospital
        return [*cells.who(patient), *found, destination, trip.unit, trip.departed_at]

    patients = cells.from_scene(case)
    listed = table("tag age sex category step injuries destination unit time", map(row, patients))
    return Form("level_one", [listed, beds.latest(case)], cells.recorders(case, patients))


def transportation(case: Case) -> Form:
    def row(patient: Patient) -> Row:
        trip = case.first_trip(patient)
        carrier = [case.agency(trip.unit), say("paperwork.unit", p=trip)]
        return [
            *cells.who(patient),
            *carrier,
            patient.category,
            trip.hospital,
            trip.departed_at,
            trip.arrived_at,
        ]

    patients = [patient for patient in case.patients if cells.was_transported(case.first_trip(patient))]
    patients.sort(key=lambda patient: cells.left_scene_at(case.first_trip(patient)) or patient.tagged_at)
    log = table("tag age sex agency unit category destination departed arrived", map(row, patients))
    verdict = say("paperwork.transported", count=len(patients))
    return Form("transportation", [log], cells.recorders(case, patients), verdict=verdict)


def treatment_areas(case: Case) -> Form:
    def row(patient: Patient) -> Row:
        trip = case.first_trip(patient)
        return [*cells.who(patient), case.typed(patient.injuries), trip.released_at or trip.departed_at]

    patients = [patient for patient in cells.from_scene(case) if not cells.in_morgue(patient)]
    areas = []
    for category in (*Category, None):
        rows = [row(patient) for patient in patients if patient.category is category]
        if rows or category in BED_CATEGORIES:
            areas.append(Section(rows, say("paperwork.area", category=category, count=len(rows))))
    columns = ["tag", "age", "sex", "injuries", "off_tarp"]
    return Form("treatment", [Table(columns, areas)], cells.recorders(case, patients))


def morgue(case: Case) -> Form:
    dead = [patient for patient in case.patients if cells.in_morgue(patient)]
    rows = ([*cells.who(p), case.name(p), case.typed(p.injuries), p.tagged_at] for p in dead)
    return Form("morgue", [table("tag age sex name notes tagged", rows)], cells.recorders(case, dead))
