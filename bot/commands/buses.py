"""The plan's limits on a bus, and `load`, by which a bus load is approved."""

from collections.abc import Sequence

from bot import asking, phrases
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, incident_of, need_end
from bot.language.tags import read_unit
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.questions import Matter, Option, Pins, Question
from bot.ledger.vehicles import LoadAnswered, LoadOpened
from bot.messages import Kind
from bot.plan_rules import is_bus
from bot.region.roles import POSITIONS, Role
from bot.request import Refused, Request
from bot.turn import Turn
from prompts import say

_YES, _NO = ("approved", "approve", "ok"), ("declined", "decline", "denied")


def warnings(request: Request, incident: Incident, patients: Sequence[Patient]) -> list[str]:
    """The patients are on the bus whatever the plan says, so these only warn."""
    plan, notes = request.turn.region.plan, []
    rules = plan.buses
    for unit in dict.fromkeys(p.unit for p in patients if p.unit and is_bus(incident, p.unit)):
        riders = [patient for patient in patients if patient.unit == unit]
        if rules.carry and any(p.category and p.category not in rules.carry for p in riders):
            notes.append(say("bus.wrong_patients", unit=unit, carry=rules.carry))
        if rules.most and (count := len(incident.roll.aboard(unit))) > rules.most:
            notes.append(say("bus.too_many", unit=unit, count=count, most=rules.most))
        if rules.from_level and plan.rank(incident.level) < plan.rank(rules.from_level):
            notes.append(say("bus.too_early", level=plan.label(rules.from_level)))
        if rules.approved_by:
            _seek_approval(request, incident, unit)
            if not all(incident.scene.bus_answers[unit].get(role) for role in rules.approved_by):
                notes.append(_state(request.turn, incident, unit))
    return notes


@command(
    "load",
    roles=POSITIONS,
    examples={Role.TRANSPORT: ("load BUS1",), Role.IC: ("load BUS1 approved", "load BUS1 declined")},
)
def load(request: Request) -> None:
    turn, cursor = request.turn, request.cursor
    unit = read_unit(cursor)
    if unit is None:
        raise bad_line(request, "a bus")
    answer = cursor.take().word if cursor.peek().word in _YES + _NO else None
    need_end(request)
    incident = incident_of(request, [unit])
    if not is_bus(incident, unit):
        raise Refused(say("bus.not_a_bus", unit=unit))
    if not turn.region.plan.buses.approved_by:
        request.reply(say("bus.no_approval", unit=unit))
    elif answer:
        _answer(request, incident, unit, approved=answer in _YES)
    else:
        asked = _seek_approval(request, incident, unit)
        request.reply(_state(turn, incident, unit), say("bus.asked") if asked else None)


def _seek_approval(request: Request, incident: Incident, unit: str) -> bool:
    """Once for each load. Returns whether anyone was asked."""
    turn, asked = request.turn, False
    if unit in incident.scene.bus_answers:
        return False
    turn.record(LoadOpened(incident.id, unit))
    pins = Pins(incident.id)
    options = (
        Option(say("bus.approve"), f"load {unit} approved", pins),
        Option(say("bus.decline"), f"load {unit} declined", pins),
    )
    text = say("bus.question", unit=unit, loading=bool(incident.roll.aboard(unit)))
    for role in turn.region.plan.buses.approved_by:
        people = [person for person in turn.roster.people([role], incident) if person.id != request.sender.id]
        if people:
            id = turn.ledger.last_question + 1
            question = Question(id, text, options, Matter.OTHER, _subject(unit, role), incident=incident.id)
            asking.put(turn, question, people)
            asked = True
        if role in request.sender.roles:
            request.ask(text, options, Matter.OTHER, _subject(unit, role))
    return asked


def _answer(request: Request, incident: Incident, unit: str, *, approved: bool) -> None:
    turn, approvers = request.turn, request.turn.region.plan.buses.approved_by
    own = [role for role in approvers if role in request.sender.roles]
    if not own:
        raise Refused(say("bus.not_yours", roles=[phrases.position(turn, role) for role in approvers]))
    for role in own:
        turn.record(LoadAnswered(incident.id, unit, role, approved))
    for question in turn.ledger.questions.about(None):
        if question.incident == incident.id and question.subject in (_subject(unit, role) for role in own):
            asking.close(turn, question)
    state = _state(turn, incident, unit)
    answers = incident.scene.bus_answers[unit]
    if not approved or all(answers.get(role) for role in approvers):
        loaders = turn.roster.holders([Role.TRANSPORT, Role.MEDCOMM], incident)
        turn.tell(loaders, Kind.NOTICE if approved else Kind.ALERT, state, incident, urgent=True)
    request.reply(say("bus.answered", approved=approved, state=state))


def _state(turn: Turn, incident: Incident, unit: str) -> str:
    answers, approvers = incident.scene.bus_answers[unit], turn.region.plan.buses.approved_by
    return say(
        "bus.state",
        unit=unit,
        declined=[phrases.position(turn, role) for role in approvers if answers.get(role) is False],
        waiting=[role for role in approvers if role not in answers],
    )


def _subject(unit: str, role: Role) -> str:
    return f"{unit} load ({role})"
