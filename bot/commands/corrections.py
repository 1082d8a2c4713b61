"""`fix` and `void`: deliberate corrections."""

from dataclasses import replace

from bot import phrases
from bot.commands import amending, read_back
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, context, each_patient, incident_of, need_tag, one_patient, read_tags
from bot.commands.tagging import TAGGERS
from bot.language.fields import Fields
from bot.language.patient_line import read_fields
from bot.ledger.incidents import Incident
from bot.ledger.patients import Origin, Patient, Status
from bot.ledger.questions import Matter, Option, Pins
from bot.region.roles import COMMAND, Role
from bot.request import Refused, Request
from bot.saving import save
from prompts import say

_CORRECTORS = TAGGERS | {Role.HOSPITAL}


@command(
    "fix",
    roles=_CORRECTORS,
    examples={
        Role.MEDCOMM: ("fix 4821 age 43", "fix 4821 tag 4812", "fix 4821 injuries chest wound"),
        Role.HOSPITAL: ("fix W1 age 43",),
    },
    basic_for=frozenset({Role.MEDCOMM}),
)
def fix(request: Request) -> None:
    number = need_tag(request)
    incident = incident_of(request, [number], late=True)
    patient = one_patient(request, incident, number)
    _check_own(request, patient)
    new_tag = need_tag(request) if request.cursor.skip("tag") else None
    if not new_tag and not request.cursor:
        raise bad_line(request, "field")
    given = _read_fix(request, incident, patient)
    if given is None:
        return
    if given.hospital not in (None, patient.hospital) and not request.may(read_back.PICKS_DESTINATIONS):
        raise Refused(say("correction.destination", tag=patient.label, hospital=given.hospital))
    wearers = [p for p in incident.roll.find(new_tag) if p.id != patient.id] if new_tag else []
    if wearers:
        patient = _merge(request, patient, wearers)
    elif new_tag:
        patient = replace(patient, tag=new_tag, twin=0)
    _save_fix(request, incident, _fixed(request, patient, given))


def _read_fix(request: Request, incident: Incident, patient: Patient) -> Fields | None:
    """Unlabelled words do not become the injuries here, where they would overwrite the true ones."""
    labelled = not {"injuries", "injury", "inj"}.isdisjoint(request.cursor.words())
    reading = read_fields(request.cursor, context(request, incident, patient), labelled_injuries=True)
    reading = amending.with_possible_times(request.turn, reading)
    given, doubts = reading.fields, reading.doubts
    if len(doubts) == 1 and doubts[0].choices and not given.given():
        pins = Pins(incident.id, patient.label, patient.id)
        options = [
            Option(phrases.fields(c), f"fix {patient.label} {c.spell()}", pins) for c in doubts[0].choices
        ]
        text = say("correction.which", tag=patient.label, typed=phrases.quote(doubts[0].typed))
        request.ask(
            text, [*options, Option(say("question.no"))], Matter.OTHER, patient.label, patient=patient.id
        )
        return None
    if unread := [
        *(doubt.typed for doubt in doubts),
        *([given.injuries] if given.injuries and not labelled else []),
    ]:
        raise Refused(say("correction.unread", tag=patient.label, typed=phrases.quote(" / ".join(unread))))
    return given


def _fixed(request: Request, patient: Patient, given: Fields) -> Patient:
    after = amending.described(patient, replace(given, injuries=None))
    if given.injuries:
        after = replace(after, injuries=None if given.injuries.lower() == "none" else given.injuries)
    if after.status is Status.ARRIVED:
        after = replace(after, hospital=given.hospital or after.hospital, unit=given.unit or after.unit)
    return amending.travelling(request.turn, after, given)


def _save_fix(request: Request, incident: Incident, after: Patient) -> None:
    turn = request.turn
    before = turn.ledger.patients[after.id]
    if after != before:
        save(turn, after, "fix")
    request.reply(
        say("correction.fixed") if after != before else say("patient.already"),
        say("patient.read_back", record=phrases.record(turn, after), was=phrases.was(before, after)),
        *(read_back.warnings(request, incident, [after]) if after != before else ()),
    )


def _merge(request: Request, patient: Patient, wearers: list[Patient]) -> Patient:
    """An unmatched arrival turns out to be a patient whom the scene had sent."""
    pair = (patient, wearers[0])
    stray = [p for p in pair if p.origin is not Origin.SCENE]
    sent = [p for p in pair if p.origin is Origin.SCENE and p.status is not Status.ARRIVED]
    if len(wearers) > 1 or len(stray) != 1 or len(sent) != 1:
        raise Refused(say("correction.tag_taken", tag=wearers[0].label))
    if request.only_hospital and sent[0].hospital != request.only_hospital:
        raise Refused(say("correction.not_expected", tag=wearers[0].label, stray=stray[0].label))
    save(request.turn, replace(stray[0], void=True), "merge")
    request.reply(say("correction.merged", stray=stray[0].label, tag=wearers[0].label))
    seen = Fields(stray[0].category, stray[0].sex, stray[0].age, injuries=stray[0].injuries)
    return replace(
        amending.described(sent[0], seen, overwrite=False),
        tag=wearers[0].tag,
        twin=wearers[0].twin,
        status=Status.ARRIVED,
        hospital=stray[0].hospital,
        arrived_at=stray[0].arrived_at,
        unannounced=sent[0].hospital is None,
    )


@command("void", roles=_CORRECTORS, examples={Role.MEDCOMM: ("void 4822",), Role.HOSPITAL: ("void W1",)})
def void(request: Request) -> None:
    tags = read_tags(request)
    if not tags:
        raise bad_line(request, "tag")
    incident = incident_of(request, tags, late=True)
    request.cursor.skip("duplicate", "dup", "mistake", "error", "please")
    if request.cursor:
        text = say("correction.void_anyway", tags=" ".join(tags), typed=phrases.quote(request.cursor.rest()))
        request.confirm(text, say("correction.void_it"), "void", Matter.OTHER, tags[0])
    patients = list(each_patient(request, incident, tags))
    for patient in patients:
        _check_own(request, patient)
        if (
            patient.hospital
            and not request.only_hospital
            and not request.may(read_back.PICKS_DESTINATIONS | COMMAND)
        ):
            raise Refused(say("correction.control_only", p=patient))
    for patient in patients:
        save(request.turn, replace(patient, void=True), "void")
        request.reply(say("correction.voided", record=phrases.record(request.turn, patient)))


def _check_own(request: Request, patient: Patient) -> None:
    if request.only_hospital and patient.origin is Origin.SCENE:
        raise Refused(say("correction.scene_record", tag=patient.label))
