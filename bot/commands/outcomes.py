"""`dispo`: what became of a patient in hospital."""

from dataclasses import replace

from bot import phrases
from bot.commands.declaration import command
from bot.commands.hospital_lines import SPEAK_FOR_HOSPITALS, each_in_care, not_understood
from bot.commands.lookup import incident_of, read_tags
from bot.commands.notes import Note, read_note
from bot.language import words
from bot.language.tokens import Cursor
from bot.ledger.hospitals import Disposition, OutcomeSet, PatientOutcome
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient, Status
from bot.ledger.questions import Matter, Option
from bot.region.roles import Role
from bot.request import Request
from bot.saving import save
from prompts import say

_DISPOSITIONS = {
    word: disposition
    for disposition, spellings in {
        Disposition.ADMITTED: "admitted admit icu",
        Disposition.SURGERY: "surgery or theatre",
        Disposition.DISCHARGED: "discharged discharge dc dc'd dcd home released",
        Disposition.DIED: "died dead deceased expired",
    }.items()
    for word in spellings.split()
}
_NOT_YET = (
    (words.HEDGES - {"or", "no"})
    | words.CANCELS
    | words.bag("? pending soon will later tomorrow awaiting planned postponed")
)
_FILLER = words.bag("is was has been went sent in to the now")
# In a note these say where, or how it began: `died in surgery`, `discharged home`.
_PLACES = words.bag("icu surgery or theatre home")


@command(
    "dispo",
    aliases=("disposition",),
    roles=SPEAK_FOR_HOSPITALS,
    examples={Role.HOSPITAL: ("dispo 4821 admitted", "dispo 4821 surgery", "dispo 4821 discharged")},
)
def dispo(request: Request) -> None:
    cursor = request.cursor
    word = cursor.take().word if cursor.peek().word in _DISPOSITIONS else None
    tags = read_tags(request)
    word = word or _read_disposition(cursor)
    if not tags or not word or not _NOT_YET.isdisjoint(cursor.words()):
        raise not_understood(request)
    incident = incident_of(request, tags, late=True)
    note, disposition = read_note(request, incident, tags), _DISPOSITIONS[word]
    if any(_DISPOSITIONS.get(each, disposition) is not disposition for each in set(cursor.words()) - _PLACES):
        raise not_understood(request)  # `admitted, then died` must not stand as admitted.
    for patient in each_in_care(request, incident, tags):
        _record(request, incident, patient, disposition, note)


def _read_disposition(cursor: Cursor) -> str | None:
    cursor.skip_all(_FILLER)
    word = cursor.peek().word
    if word not in _DISPOSITIONS:
        return None
    if word != "icu":  # That says more than admitted, and stays as the note.
        cursor.take()
    return word


def _record(
    request: Request, incident: Incident, patient: Patient, disposition: Disposition, note: Note
) -> None:
    turn, record = request.turn, phrases.record(request.turn, patient)
    # A hospital that has admitted a patient has them, whether or not it said so.
    arrives = patient.inbound and patient.hospital == request.own_hospital
    if patient.awaits_transfer and not arrives:
        request.refuse(say("transfer.still_on", p=patient))
        return
    if not patient.hospital or (patient.status is not Status.ARRIVED and not arrives):
        request.refuse(say("transfer.no_hospital", record=record))
        return
    if disposition is Disposition.DIED and arrives and not request.sure("died"):
        yes = request.again(say("transfer.has"), "died", tag=patient.label, patient=patient.id)
        options = [yes, Option(say("question.no"))]
        request.ask(
            say("transfer.died_sure", record=record), options, Matter.OTHER, patient.label, patient=patient.id
        )
        return
    if arrives:
        save(turn, replace(patient, status=Status.ARRIVED, arrived_at=turn.at), "arrived")
    before = incident.hospitals.outcomes.get(patient.id)
    outcome = PatientOutcome(
        disposition, patient.hospital, note.at or turn.at, request.sender.id, note.text or None
    )
    same = before is not None and replace(before, at=outcome.at, author=outcome.author) == outcome
    repeat = before is not None and same and note.at in (None, before.at)
    if before and repeat:
        outcome = before
    else:
        turn.record(OutcomeSet(incident.id, patient.id, outcome))
    request.reply(
        say("patient.already") if repeat else None,
        say(
            "transfer.outcome",
            who=phrases.who(patient),
            o=outcome,
            time=turn.clock(outcome.at),
            was=before.disposition if before and before.disposition is not disposition else None,
            arrives=arrives,
        ),
        note.warning,
    )
