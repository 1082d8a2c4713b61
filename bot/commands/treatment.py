"""`ready` and `release`: the two ways in which a patient leaves the treatment area."""

from dataclasses import replace

from bot import phrases
from bot.commands.amending import without_trip
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, each_patient, incident_of, need_end, read_tags
from bot.commands.notes import Note, read_note
from bot.language import words
from bot.ledger.incidents import Incident
from bot.ledger.patients import Category, Patient, Status
from bot.ledger.questions import Matter, Option
from bot.ledger.scene import ReadySet
from bot.region.roles import POSITIONS, Role
from bot.request import Refused, Request
from bot.saving import save
from bot.summaries.scene import ready_to_load
from bot.telling import scene
from prompts import say

_TREATMENT = frozenset({Role.TREATMENT})
_TO_LOAD = ("to load", "for loading", "for transport", "to transport", "to go")
_TAKES_BACK = words.CANCELS | words.bag("off undo mistake error")


@command(
    "ready",
    roles=POSITIONS,
    examples={Role.TREATMENT: ("ready 4822",)},
    needs_more=False,
    basic_for=_TREATMENT,
)
def ready(request: Request) -> None:
    turn, cursor = request.turn, request.cursor
    cursor.skip_phrase(*_TO_LOAD)
    if set(cursor.words()) <= {"?"}:
        waiting = ready_to_load(incident_of(request))
        request.reply(
            say("scene.ready", items=phrases.loading(waiting)) if waiting else say("scene.none_ready")
        )
        return
    tags = read_tags(request)
    if not tags:
        raise bad_line(request, "tag")
    cursor.skip_phrase(*_TO_LOAD)
    need_end(request)
    incident = incident_of(request, tags)
    patients = []
    for patient in each_patient(request, incident, tags):
        if patient.on_scene:
            patients.append(patient)
        else:
            request.refuse(say("scene.not_waiting", record=phrases.record(turn, patient)))
    new = [patient for patient in patients if patient.id not in incident.scene.ready]
    for patient in new:
        turn.record(ReadySet(incident.id, patient.id, turn.at))
    if new:
        scene.ready(turn, incident, new)
    if patients:
        lead = None if new else say("patient.already")
        request.reply(lead, say("scene.ready", items=phrases.loading(patients)))


@command("release", aliases=("released",), roles=POSITIONS, examples={Role.TREATMENT: ("release 4822 ama",)})
def release(request: Request) -> None:
    against_advice = request.cursor.skip("ama")
    tags = read_tags(request)
    if not tags:
        raise bad_line(request, "tag")
    incident = incident_of(request, tags)
    unit = tags[0]
    if not incident.roll.find(unit) and (incident.scene.latest_stay(unit) or incident.roll.knows_unit(unit)):
        raise Refused(say("scene.release_unit", unit=unit))
    said = set(request.cursor.words()) - {"in", "by", "a", "was"}
    if said and said <= _TAKES_BACK:
        raise Refused(say("scene.release_back", tag=tags[0]))
    note = read_note(request, incident, tags)
    if against_advice:
        note = replace(note, text=phrases.sentence("AMA", note.text))
    for patient in each_patient(request, incident, tags):
        _release(request, incident, patient, note)


def _release(request: Request, incident: Incident, patient: Patient, note: Note) -> None:
    turn, record = request.turn, phrases.record(request.turn, patient)
    reason = "AMA" if note.text.lower() == "ama" else note.text or patient.release_reason or None
    at = note.at or patient.released_at or turn.at
    in_hospital = (patient.status is Status.ARRIVED and not incident.holds(patient)) or patient.sent_on_from
    if patient.category is Category.DECEASED:
        request.refuse(say("scene.not_waiting", record=record))
    elif in_hospital:
        request.refuse(say("scene.release_arrived", record=record, p=patient))
    elif patient.status is Status.RELEASED and (reason, at) == (patient.release_reason, patient.released_at):
        request.reply(say("patient.already"), say("patient.read_back", record=record, was=""))
    elif _may_be_a_slip(request, patient) and not request.sure("release"):
        yes = request.again(say("scene.release_it"), "release", tag=patient.label, patient=patient.id)
        options = [yes, Option(say("question.no"))]
        request.ask(
            say("scene.release_sure", record=record), options, Matter.OTHER, patient.label, patient=patient.id
        )
    else:
        after = replace(
            without_trip(patient),
            status=Status.RELEASED,
            hospital=None,
            released_at=at,
            release_reason=reason,
        )
        save(turn, after, "release")
        text = say("patient.read_back", record=phrases.record(turn, after), was=phrases.was(patient, after))
        late = say("scene.release_time", time=turn.clock(at)) if note.at else None
        request.reply(text, late, note.warning)


def _may_be_a_slip(request: Request, patient: Patient) -> bool:
    """Nobody looks for a released patient again, so a mistyped tag here would lose one."""
    gravely_hurt = patient.category in (Category.IMMEDIATE, Category.EXPECTANT)
    ahead = request.cursor.fork()
    hedged = "?" in ahead.words() or (
        ahead.peek().word in words.HEDGES and ahead.peek().word not in ("no", "not")
    )
    to_hospital = ahead.skip("to") and bool(request.turn.directory().read(ahead))
    return gravely_hurt or patient.status is Status.EN_ROUTE or hedged or to_hospital
