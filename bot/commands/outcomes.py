"""`dispo`: what became of a patient in hospital."""

from dataclasses import replace

from bot import phrases
from bot.commands.declaration import command
from bot.commands.hospital_lines import SPEAK_FOR_HOSPITALS, not_understood
from bot.commands.lookup import each_patient, incident_of, read_tags
from bot.language import words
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
_NOT_YET = (words.HEDGES - {"or", "no"}) | words.bag("? pending soon will later tomorrow awaiting planned")


@command(
    "dispo",
    aliases=("disposition",),
    roles=SPEAK_FOR_HOSPITALS,
    examples={Role.HOSPITAL: ("dispo 4821 admitted", "dispo 4821 surgery", "dispo 4821 discharged")},
)
def dispo(request: Request) -> None:
    cursor, tags = request.cursor, read_tags(request)
    cursor.skip_all(("is", "was", "has", "been", "went", "sent", "in", "to", "the", "now"))
    word = cursor.peek().word
    if not tags or word not in _DISPOSITIONS or not _NOT_YET.isdisjoint(cursor.words()):
        raise not_understood(request)
    if word != "icu":  # That says more than admitted, and stays as the note.
        cursor.take()
    incident = incident_of(request, tags, late=True)
    for patient in each_patient(request, incident, tags):
        _record(request, incident, patient, _DISPOSITIONS[word])


def _record(request: Request, incident: Incident, patient: Patient, disposition: Disposition) -> None:
    turn, record = request.turn, phrases.record(request.turn, patient)
    # A hospital that has admitted a patient has them, whether or not it said so.
    arrives = patient.inbound and patient.hospital == request.own_hospital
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
    note = request.cursor.rest().rstrip(".") or None
    outcome = PatientOutcome(disposition, patient.hospital, turn.at, request.sender.id, note)
    repeat = before is not None and replace(before, at=outcome.at, author=outcome.author) == outcome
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
    )
