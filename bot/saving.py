"""Saving a patient, with all that follows at once: settled questions and a rising level."""

from bot import asking, phrases
from bot.ledger.incidents import Incident, LevelReached, Phase
from bot.ledger.patients import Category, Patient, PatientSaved, Status
from bot.ledger.questions import Matter, Question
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
    raise_level(turn, turn.ledger.incidents[patient.incident])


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


def raise_level(turn: Turn, incident: Incident) -> None:
    """Each trigger raises the level once, so that a person who lowers it is not overruled."""
    plan = turn.region.plan
    count = max(incident.estimate or 0, len(incident.roll.all))
    met = [level.name for level in plan.levels if level.patients and count >= level.patients]
    if met and incident.status is not Phase.CLOSED and plan.rank(met[-1]) > plan.rank(incident.level_reached):
        turn.watch_incident(incident.id)
        turn.record(LevelReached(incident.id, met[-1], rises=plan.rank(met[-1]) > plan.rank(incident.level)))
