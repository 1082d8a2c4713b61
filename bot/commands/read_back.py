"""What the sender is told of a patient who was saved, and asked about what was not."""

from collections.abc import Sequence
from dataclasses import replace

from bot import asking, phrases
from bot.commands import buses
from bot.language.fields import Doubt, Fields
from bot.ledger.incidents import Incident
from bot.ledger.patients import Category, Patient, Status
from bot.ledger.questions import Matter, Option, Pins, Question
from bot.plan_rules import barred
from bot.region.roles import CONTROL, Role
from bot.request import Request
from bot.reunification import child_prompt
from prompts import say

PICKS_DESTINATIONS = CONTROL | {Role.RADIO}
_HANGS = (Matter.CATEGORY, Matter.HOSPITAL, Matter.UNIT)


def warnings(request: Request, incident: Incident, patients: Sequence[Patient]) -> list[str]:
    """Beds left, whatever is odd about where these patients are going, and what the plan still wants."""
    turn = request.turn
    inbound = [patient for patient in patients if patient.inbound]
    notes = [] if request.only_hospital else phrases.beds_left(turn, inbound)
    for unit in dict.fromkeys(patient.unit for patient in inbound if patient.unit):
        if len(hospitals := incident.roll.bound_for(unit)) > 1:
            notes.append(say("transport.two_hospitals", unit=unit, hospitals=hospitals))
    for code in dict.fromkeys(patient.hospital for patient in inbound if patient.hospital):
        if not turn.roster.staff(code, incident):
            notes.append(say("transport.no_phone", hospital=code))
    if dead := [patient for patient in inbound if patient.category is Category.DECEASED]:
        notes.append(say("transport.deceased", tags=phrases.tags(dead)))
    notes += _bars(request, incident, inbound)
    notes += buses.warnings(request, incident, inbound)
    notes += _wanted(request, incident, patients)
    return notes + [prompt for patient in patients if (prompt := child_prompt(turn, incident, patient))]


def _bars(request: Request, incident: Incident, patients: Sequence[Patient]) -> list[str]:
    region = request.turn.region
    reasons = (barred(region, incident, p, p.hospital) for p in patients if p.hospital)
    return [say("plan.barred", reason=reason) for reason in dict.fromkeys(reasons) if reason]


def _wanted(request: Request, incident: Incident, patients: Sequence[Patient]) -> list[str]:
    """Only mentioned, and only while the sender can still see the patient: it never holds anyone up."""
    wanted = request.turn.region.plan.wanted(incident.level)
    lacking = set()
    for patient in patients:
        first_trip = (patient.on_scene or patient.inbound) and not patient.sent_on_from
        for name in wanted if first_trip else ():
            if getattr(patient, name) is None and _applies(name, incident, patient):
                lacking.add(name)
    return [say("plan.wanted", fields=[name for name in wanted if name in lacking])] if lacking else []


def _applies(field: str, incident: Incident, patient: Patient) -> bool:
    if field in ("unit", "eta"):
        return patient.status is Status.EN_ROUTE
    return field != "step" or not incident.medical


def ask_about(request: Request, patient: Patient, doubts: Sequence[Doubt]) -> None:
    pins = Pins(patient.incident, patient.label, patient.id, sure=("same",))
    for doubt in doubts:
        options = [Option(phrases.fields(c), f"tag {patient.label} {c.spell()}", pins) for c in doubt.choices]
        text = say(
            f"doubt.{doubt.matter}",
            tag=patient.label,
            typed=doubt.typed and phrases.quote(doubt.typed),
            choices=bool(options),
        )
        if options:
            options.append(Option(say("question.neither", count=len(options))))
        request.ask(
            text, options, doubt.matter, patient.label, patient=patient.id, hangs=doubt.matter in _HANGS
        )


def ask_for_category(request: Request, patient: Patient) -> None:
    asked = any(q.matter is Matter.CATEGORY for q in request.turn.ledger.questions.about(patient.id))
    if patient.category is None and not asked:
        pins = Pins(patient.incident, patient.label, patient.id, sure=("same",))
        choices = [Fields(category=category) for category in Category]
        options = [Option(phrases.fields(c), f"tag {patient.label} {c.spell()}", pins) for c in choices]
        text = say("doubt.no_category", tag=patient.label)
        request.ask(text, options, Matter.CATEGORY, patient.label, patient=patient.id, hangs=True)


def seek_approval(request: Request, patient: Patient, trip: Fields) -> str:
    """Take a destination to control. Returns what to tell the sender."""
    turn = request.turn
    incident = turn.ledger.incidents[patient.incident]
    line = f"{'divert' if patient.hospital else 'send'} {patient.label} {trip.spell()}"
    for earlier in turn.ledger.questions.about(patient.id):
        if earlier.matter is Matter.APPROVAL and earlier.options[0].line == line:
            return say("transport.approval_pending", hospital=trip.hospital)
        if earlier.matter is Matter.APPROVAL and earlier.asked_by == request.sender.id:
            asking.close(turn, earlier)
    going = [replace(patient, hospital=trip.hospital)]
    question = Question(
        id=turn.ledger.last_question + 1,
        text=say(
            "transport.approve",
            by=request.sender.name,
            who=phrases.who(patient),
            trip=phrases.fields(trip),
            was=patient.hospital,
            beds=phrases.sentence(*phrases.beds_left(turn, going), *_bars(request, incident, going)),
        ),
        options=(
            Option(say("transport.yes"), line, Pins(incident.id, patient.label, patient.id)),
            Option(say("transport.no")),
        ),
        matter=Matter.APPROVAL,
        subject=patient.label,
        asked_by=request.sender.id,
        line=request.line,
        incident=incident.id,
        patient=patient.id,
        hangs=True,
    )
    asking.put(turn, question, turn.roster.people(CONTROL, incident))
    return say("transport.approval_sought", hospital=trip.hospital)
