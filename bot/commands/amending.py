"""A patient's record with a line's fields laid over it."""

from dataclasses import replace
from datetime import datetime, timedelta

from bot.language.fields import Doubt, Fields, Reading
from bot.language.numbers import Clock
from bot.language.trip import LONGEST_TRIP
from bot.ledger.patients import Category, Origin, Patient, Sex, Status
from bot.ledger.questions import Matter
from bot.turn import Turn

_AGE_APART = 10  # Years.
WATCHES_DIFFER = timedelta(minutes=2)
_LONGEST_TRIP = timedelta(minutes=LONGEST_TRIP)
_SEVERITY = {Category.EXPECTANT: 1, Category.MINOR: 0, Category.DELAYED: 2, Category.IMMEDIATE: 3}


def with_possible_times(turn: Turn, reading: Reading) -> Reading:
    """A departure in the future, or an arrival long before it or hours after, becomes a doubt."""
    fields, doubts = reading.fields, reading.doubts
    left = moment(turn, fields.departed_at) if fields.departed_at else turn.at
    if not turn.at - _LONGEST_TRIP <= left <= turn.at + WATCHES_DIFFER:
        doubts += (Doubt(Matter.DEPARTURE, f"at {fields.departed_at}"),)
        fields, left = replace(fields, departed_at=None), turn.at
    if (
        isinstance(fields.eta, Clock)
        and not -WATCHES_DIFFER <= moment(turn, fields.eta) - left <= _LONGEST_TRIP
    ):
        doubts += (Doubt(Matter.ETA, f"eta {fields.eta}"),)
        fields = replace(fields, eta=None)
    return replace(reading, fields=fields, doubts=doubts)


def moment(turn: Turn, clock: Clock) -> datetime:
    return clock.nearest(turn.local(turn.at)).astimezone(turn.at.tzinfo)


def clashes(patient: Patient, given: Fields, been_bound_for: set[str | None]) -> bool:
    """Whether the line may be about a second patient, or under a mistyped number."""
    sexes = {patient.sex, given.sex} - {None, Sex.UNKNOWN}
    years = abs(given.age - patient.age) if given.age is not None and patient.age is not None else 0
    rank_was, rank_now = (_SEVERITY.get(c) if c else None for c in (patient.category, given.category))
    lower = rank_was is not None and rank_now is not None and rank_now < rank_was
    died = given.category is Category.DECEASED and patient.category not in (None, Category.DECEASED)
    # A late line that names the hospital for which an arrived patient set out is no surprise.
    hospitals = been_bound_for if patient.status is Status.ARRIVED else {patient.hospital}
    elsewhere = bool(given.hospital and patient.hospital and given.hospital not in hospitals)
    other_unit = bool(given.unit and patient.unit and given.unit != patient.unit)
    return len(sexes) > 1 or years > _AGE_APART or (lower and years > 0) or died or elsewhere or other_unit


def described(patient: Patient, given: Fields, *, overwrite: bool = True) -> Patient:
    """Category, sex, age and step. Injuries are added to those already known."""
    values = {
        name: value
        for name in ("category", "sex", "age", "step")
        if (value := getattr(given, name)) is not None and (overwrite or getattr(patient, name) is None)
    }
    injuries = patient.injuries
    if given.injuries and given.injuries.lower() not in (injuries or "").lower():
        extends = (injuries or "").lower() in given.injuries.lower()
        injuries = given.injuries if extends else f"{injuries}, {given.injuries}"
    return replace(patient, **values, injuries=injuries)


def matched(patient: Patient) -> Patient:
    """The scene has now spoken for a patient whom only the hospital knew."""
    if patient.origin is not Origin.UNMATCHED:
        return patient
    return replace(patient, origin=Origin.SCENE, unannounced=False)


def sent_on(patient: Patient) -> Patient:
    """The start of a second trip. The first stays in the patient's history."""
    return replace(
        without_trip(patient), sent_on_from=patient.hospital, status=Status.ASSIGNED, unannounced=False
    )


def without_trip(patient: Patient) -> Patient:
    return replace(
        patient,
        unit=None,
        air=False,
        eta=None,
        eta_minutes=None,
        departed_at=None,
        rerouted_at=None,
        arrived_at=None,
    )


def travelling(turn: Turn, patient: Patient, given: Fields, *, departs: bool = False) -> Patient:
    """Destination, unit and times. A patient never moves backward."""
    if patient.status is Status.ARRIVED:
        left = moment(turn, given.departed_at) if given.departed_at else None
        return replace(patient, unit=patient.unit or given.unit, departed_at=patient.departed_at or left)
    if given.hospital and patient.status is Status.RELEASED:
        patient = replace(patient, released_at=None, release_reason=None)
    if given.hospital and patient.hospital and given.hospital != patient.hospital:
        patient = _rerouted(turn, patient)
    hospital, unit, status = given.hospital or patient.hospital, given.unit or patient.unit, patient.status
    if hospital:
        gone = departs or bool(unit or given.departed_at) or status is Status.EN_ROUTE
        status = Status.EN_ROUTE if gone else Status.ASSIGNED
    start = moment(turn, given.departed_at) if given.departed_at else turn.at
    leaves_now = given.departed_at or (status is Status.EN_ROUTE and not patient.departed_at)
    eta, minutes = patient.eta, patient.eta_minutes
    if isinstance(given.eta, Clock):
        eta, minutes = moment(turn, given.eta), None
    elif given.eta is not None:
        eta, minutes = start + timedelta(minutes=given.eta), given.eta
    return replace(
        patient,
        hospital=hospital,
        unit=unit,
        air=patient.air or bool(given.air),
        status=status,
        departed_at=start if leaves_now else patient.departed_at,
        eta=eta,
        eta_minutes=minutes,
    )


def _rerouted(turn: Turn, patient: Patient) -> Patient:
    """The old ETA was for the old hospital, and the new one is not asked for the patient straight away."""
    timers = turn.region.timers
    left = patient.rerouted_at or patient.departed_at
    nearly_due = left is not None and left + timers.without_eta < turn.at + timers.past_eta
    return replace(
        patient, eta=None, eta_minutes=None, rerouted_at=turn.at if nearly_due else patient.rerouted_at
    )


def repeats(before: Patient, after: Patient, given: Fields) -> bool:
    """The same line again says `eta 10` again, and means no later arrival by it."""
    restates_trip = bool(given.hospital or given.unit)
    if restates_trip and given.eta is not None and before.eta_minutes == given.eta:
        after = replace(after, eta=before.eta)
    return before == after
