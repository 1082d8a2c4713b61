"""`tag`: the patient line."""

from dataclasses import replace
from datetime import timedelta

from bot import asking, phrases
from bot.commands import amending, holding, read_back
from bot.commands.declaration import command
from bot.commands.lookup import (
    ask_which,
    candidates,
    context,
    incident_of,
    need_tag,
    open_incidents,
    speaks_of_drill,
)
from bot.language.fields import Fields, Reading
from bot.language.patient_line import read_fields
from bot.language.tags import read_tag
from bot.language.tokens import Cursor
from bot.ledger.incidents import Incident
from bot.ledger.patients import Origin, Patient, PatientSaved, Status
from bot.ledger.questions import Matter
from bot.region.roles import COMMAND, CONTROL, SCENE, Role
from bot.request import Request, Waiting
from bot.saving import save
from prompts import say

TAGGERS = CONTROL | COMMAND | SCENE | {Role.CREW, Role.RADIO}
_CLOCKS_DIFFER = timedelta(seconds=30)  # Between providers.
_MATTERS = frozenset(Matter)


def _has_tag(request: Request) -> bool:
    """`tag 2 more over here` is talk."""
    cursor = request.cursor.fork()
    tag = read_tag(cursor)
    return tag is not None and (
        len(tag) > 2 or not cursor or read_fields(cursor, context(request)).opens_with_field
    )


@command(
    "tag",
    aliases=("t",),
    roles=TAGGERS,
    examples={
        Role.MEDCOMM: ("tag 4821 I M 34 to VCMC unit M12", "tag 4822 D F 60 broken wrist"),
        **dict.fromkeys((Role.TRIAGE, Role.TREATMENT), ("tag 4822 D F 60 broken wrist",)),
        Role.MORGUE: ("tag 4825 deceased M 70",),
    },
    basic_for=TAGGERS - COMMAND - {Role.DUTY},
    plainly_meant=_has_tag,
)
def tag(request: Request) -> None:
    number = need_tag(request)
    if not open_incidents(request):
        holding.hold(request)
        return
    incident = incident_of(request, [number], hangs=True)
    if speaks_of_drill(request):
        request.confirm(say("line.for_drill"), say("line.real"), "real", Matter.LINE, number, hangs=True)
    patient = _identify(request, incident, number)
    reading = _read(request, incident, patient)
    dropped = _replace_waiting_lines(request, number, reading.fields)
    if patient and not request.sure("same") and _may_be_another(incident, patient, reading.fields):
        _ask_same_or_another(request, number, patient, reading.fields)
    else:
        _record(request, incident, patient, number, reading)
    for line in dropped:
        request.reply(say("patient.replaced", line=phrases.quote(line)))


def _read(request: Request, incident: Incident, patient: Patient | None) -> Reading:
    reading = read_fields(request.cursor.fork(), context(request, incident, patient))
    return amending.with_possible_times(request.turn, reading)


def _identify(request: Request, incident: Incident, number: str) -> Patient | None:
    found = [] if request.sure("another") else candidates(request, incident, number)
    if len(found) > 1:
        given = _read(request, incident, None).fields
        repeated = [p for p in found if given.age is not None and _amended(request, p, given) == p]
        if len(repeated) != 1:
            ask_which(request, number, found, request.again(say("patient.another"), "another"))
            raise Waiting
        found = repeated
    return found[0] if found else None


def _may_be_another(incident: Incident, patient: Patient, given: Fields) -> bool:
    history = (entry.event for entry in incident.history[patient.id])
    return amending.clashes(
        patient, given, {e.patient.hospital for e in history if isinstance(e, PatientSaved)}
    )


def _ask_same_or_another(request: Request, number: str, patient: Patient, given: Fields) -> None:
    options = [
        request.again(say("patient.same"), "same", tag=number, patient=patient.id),
        request.again(say("patient.another"), "another", tag=None, patient=None),
    ]
    text = say(
        "patient.same_or_another", record=phrases.record(request.turn, patient), given=phrases.fields(given)
    )
    request.ask(text, options, Matter.IDENTITY, number, patient=patient.id, hangs=True)


def _replace_waiting_lines(request: Request, number: str, given: Fields) -> list[str]:
    """A line corrects the sender's waiting one that has its tag, or its words under another tag."""
    dropped = []
    for question in request.turn.ledger.questions.put_to(request.sender.id):
        waits = question.matter in (Matter.IDENTITY, Matter.LINE) and question.asked_by == request.sender.id
        if not waits or question.line == request.line or request.pins.sure:
            continue
        # As it would be carried out, since a misspelt keyword hides its tag.
        earlier = Cursor(next((option.line for option in question.options if option.line), question.line))
        earlier.skip("tag", "t")
        its_tag = read_tag(earlier)
        its_fields = read_fields(earlier, context(request)).fields
        retyped = given.age is not None and its_tag and its_fields == given
        # `tag 4821 I` says nothing of the woman whom the waiting line described.
        disputed = its_fields.given().keys() & {"sex", "age", "hospital", "unit"}
        corrects = its_tag == number and (not disputed or not disputed.isdisjoint(given.given()))
        if corrects or (retyped and question.matter is Matter.IDENTITY):
            asking.close(request.turn, question)
            dropped += [] if retyped and its_tag == number else [question.line]
    return dropped


def _record(
    request: Request, incident: Incident, known: Patient | None, number: str, reading: Reading
) -> None:
    turn, given = request.turn, reading.fields
    before = known or _new_patient(request, incident, number)
    needs_approval = given.hospital not in (None, before.hospital) and before.status is not Status.ARRIVED
    needs_approval &= not request.may(read_back.PICKS_DESTINATIONS)
    taken = replace(given.without_trip(), unit=before.unit or given.unit) if needs_approval else given
    after = _amended(request, before, taken)
    if len(number) > len(after.tag) and number.endswith(after.tag):
        after = replace(after, tag=number)
    repeat = known is not None and amending.repeats(known, after, given)
    if not repeat:
        save(turn, after, "tag")
    patient = before if repeat else after
    for question in request.own_questions(
        patient.label, *(Matter(n) for n in given.given() if n in _MATTERS)
    ):
        asking.close(turn, question)
    request.reply(
        say("patient.already") if repeat and not (reading.doubts or needs_approval) else None,
        say("patient.read_back", record=phrases.record(turn, patient), was=phrases.was(before, patient)),
        say("patient.twin", p=patient) if patient.twin and not known else None,
        say("patient.matched") if before.origin is Origin.UNMATCHED else None,
        _kept(patient, taken),
        read_back.seek_approval(request, patient, given.trip()) if needs_approval else None,
        *([] if repeat else read_back.warnings(request, incident, [patient])),
    )
    read_back.ask_about(request, patient, reading.doubts)
    read_back.ask_for_category(request, patient)


def _new_patient(request: Request, incident: Incident, number: str) -> Patient:
    turn = request.turn
    twins = [patient.twin + 1 for patient in incident.roll.find(number) if patient.tag == number]
    # A line that was edited is taken back and made again, and its hospital should hear of one patient.
    taken_back = (turn.ledger.patients[id] for id in turn.before.patients if request.pins.revises)
    id = next((p.id for p in taken_back if p.void and p.tag == number), turn.ledger.last_patient + 1)
    return Patient(id, incident.id, number, turn.at, twin=max(twins, default=0))


def _amended(request: Request, patient: Patient, given: Fields) -> Patient:
    """A late line only fills in. A category on its own is a re-triage, wherever the patient is."""
    turn = request.turn
    history = turn.ledger.incidents[patient.incident].history.get(patient.id)
    overtaken = bool(history and turn.at < history[-1].at - _CLOCKS_DIFFER)
    retriage = given.category is not None and given.given().keys() <= {"category", "injuries", "step"}
    late = overtaken or (patient.status is Status.ARRIVED and not retriage and not request.sure("same"))
    if overtaken and patient.hospital:
        given = replace(given, hospital=None, eta=None if patient.eta else given.eta)
    patient = amending.described(amending.matched(patient), given, overwrite=not late)
    return amending.travelling(turn, patient, given)


def _kept(patient: Patient, given: Fields) -> str | None:
    """Whatever a late line said that was not taken."""
    names = ("category", "sex", "age", "step", "hospital", "unit")
    unused = {n: value for n in names if (value := getattr(given, n)) not in (None, getattr(patient, n))}
    return say("patient.kept", unused=phrases.fields(Fields(**unused)), tag=patient.label) if unused else None
