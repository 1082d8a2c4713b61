"""Saving a patient, with all that follows at once: settled questions, the staging log and the level."""

from dataclasses import replace

from bot import asking, phrases
from bot.ledger.incidents import Incident
from bot.ledger.patients import Category, Patient, PatientSaved, Status
from bot.ledger.questions import Matter, Question
from bot.ledger.scene import StaySet
from bot.levels import raise_level
from bot.messages import Kind
from bot.turn import Turn
from prompts import say

_FIELDS = (Matter.CATEGORY, Matter.SEX, Matter.AGE, Matter.UNIT, Matter.ETA, Matter.STEP, Matter.DEPARTURE)


def save(turn: Turn, patient: Patient, action: str) -> None:
    before = turn.ledger.patients.get(patient.id)
    turn.before.patients.setdefault(patient.id, before)
    turn.watch_beds([before.hospital if before else None, patient.hospital])
    turn.record(PatientSaved(patient, action))
    for question in turn.ledger.questions.about(patient.id):
        if before and _settles(question, before, patient):
            asking.close(turn, question)
            _tell_requester(turn, question, patient)
    incident = turn.ledger.incidents[patient.incident]
    if action != "undo":
        _time_unit_out(turn, incident, before, patient)
    raise_level(turn, incident)


def _settles(question: Question, before: Patient, after: Patient) -> bool:
    if question.matter is Matter.IDENTITY:
        return False  # Its line may describe someone else, whatever becomes of this patient.
    if after.void:
        return True
    ended = after.status in (Status.ARRIVED, Status.RELEASED) and after.status is not before.status
    if question.matter in (Matter.APPROVAL, Matter.OVERDUE, Matter.HOSPITAL):
        died = after.category is Category.DECEASED and question.matter is not Matter.OVERDUE
        return ended or died or after.hospital != before.hospital
    if question.matter in _FIELDS:
        return bool(getattr(after, question.matter) != getattr(before, question.matter))
    return False


def _tell_requester(turn: Turn, question: Question, patient: Patient) -> None:
    requester = turn.roster.person(question.asked_by)
    if question.matter is Matter.APPROVAL and requester and not patient.void:
        text = say(
            "transport.decided", by=turn.roster.name(turn.author), record=phrases.record(turn, patient)
        )
        turn.tell([requester], Kind.NOTICE, text, turn.ledger.incidents[patient.incident], urgent=True)


def _time_unit_out(turn: Turn, incident: Incident, before: Patient | None, after: Patient) -> None:
    """A departure entered late may belong to a trip from which the unit is already back."""
    stay = incident.scene.staged.get(after.unit or "")
    if not stay or after.status is not Status.EN_ROUTE or after.void or after.sent_on_from:
        return
    had_left = before is not None and before.status is Status.EN_ROUTE
    if before and had_left and before.unit == after.unit:
        return
    left = after.departed_at or turn.at
    if left >= stay.time_in.replace(second=0, microsecond=0):
        turn.record(
            StaySet(incident.id, stay.unit, stay.number, replace(stay, time_out=max(left, stay.time_in)))
        )
