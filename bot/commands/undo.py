"""`undo`: taking back the sender's own last change."""

from bot import asking, phrases
from bot.commands.declaration import command
from bot.commands.lookup import need_end, visible_incidents
from bot.ledger.beds import BedsWithdrawn
from bot.ledger.changes import Change, ChangeUndone
from bot.ledger.events import Event
from bot.ledger.incidents import FacilitySet, LevelSet, PhaseChanged
from bot.ledger.patients import PatientSaved
from bot.ledger.questions import Matter, Question
from bot.ledger.scene import Counted
from bot.region.roles import CONTROL, EVERYONE, Role
from bot.request import Refused, Request
from bot.saving import save
from bot.summaries.beds import with_ages
from bot.summaries.scene import count_line
from bot.telling.publishing import publish
from prompts import say

_UNRECORDED = (Matter.IDENTITY, Matter.LINE, Matter.HELD, Matter.BEDS)


@command(
    "undo",
    roles=EVERYONE,
    examples={Role.MEDCOMM: ("undo",)},
    needs_more=False,
    basic_for=EVERYONE - CONTROL - {Role.IC, Role.GROUP} | {Role.MEDCOMM, Role.TRANSPORT},
)
def undo(request: Request) -> None:
    request.cursor.skip("that", "last")
    need_end(request)
    changes = request.turn.ledger.changes.by_author.get(request.sender.id)
    if waiting := _waiting_line(request, changes[-1] if changes else None):
        asking.close(request.turn, waiting)
        request.reply(say("undo.waiting", line=phrases.quote(waiting.line)))
        return
    if not changes:
        raise Refused(say("undo.nothing"))
    change = changes[-1]
    check(request, change)
    request.reply(say("undo.done", line=phrases.quote(change.line)))
    request.add_to_reply(*take_back(request, change).values())


def _waiting_line(request: Request, last: Change | None) -> Question | None:
    """A line that was questioned changed nothing, but it is the one that its sender means."""
    questions = request.turn.ledger.questions
    for question in reversed(questions.put_to(request.sender.id)):
        own = question.asked_by == request.sender.id and question.matter in _UNRECORDED
        if own and (last is None or questions.open[question.id].changes_before >= last.number):
            return question
    return None


def check(request: Request, change: Change) -> None:
    """Raises Refused unless the whole change can be taken back."""
    line = phrases.quote(change.line)
    if any(reversal.event is None for reversal in change.reversals):
        raise Refused(say("undo.final", line=line))
    if request.turn.ledger.changes.overtaken(change):
        raise Refused(say("undo.overtaken", line=line))
    visible = {incident.id: incident for incident in visible_incidents(request)}
    for event in _events(change):
        incident = visible.get(getattr(event, "incident", 0))
        if incident is None or (incident.closed_at and change.at < incident.closed_at):
            raise Refused(say("undo.closed", line=line))
        mistake = isinstance(event, PhaseChanged) and event.mistake and incident.roll.all
        if mistake or (
            isinstance(event, FacilitySet) and any(code == event.code for code, _ in incident.roll.load)
        ):
            raise Refused(say("undo.has_patients", line=line))


def take_back(request: Request, change: Change) -> dict[str, str]:
    """Returns how each record now stands, by its tag, hospital or name."""
    turn, notes = request.turn, {}
    for event in _events(change):
        incident = request.concerns(turn.ledger.incidents[getattr(event, "incident", 0)])
        if isinstance(event, PatientSaved):
            save(turn, event.patient, event.action)
            patient = event.patient
            hidden = request.only_hospital not in (None, patient.hospital)
            record = None if hidden else phrases.record(turn, patient)
            notes[patient.label] = say("undo.patient", p=patient, record=record)
        elif isinstance(event, BedsWithdrawn):
            turn.watch_beds([event.hospital])
            turn.record(event)
            notes[event.hospital] = with_ages(turn, [event.hospital])
        elif isinstance(event, PhaseChanged | LevelSet):
            turn.watch_incident(incident.id)
            turn.record(event)
            notes[incident.name] = say(
                "undo.incident", i=incident, level=turn.region.plan.label(incident.level)
            )
        else:
            publish(turn, event)
            if isinstance(event, Counted):
                notes[event.area] = count_line(turn, incident, event.area)
    turn.record(ChangeUndone(request.answer.incident, change.number))
    return notes


def _events(change: Change) -> list[Event]:
    return [reversal.event for reversal in reversed(change.reversals) if reversal.event]
