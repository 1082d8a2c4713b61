"""What the hospitals' own commands share."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from bot.commands.declaration import COMMANDS
from bot.commands.lookup import each_patient, need_hospital
from bot.commands.remarks import pass_to_base
from bot.language.tokens import Cursor
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request
from prompts import say

SPEAK_FOR_HOSPITALS = CONTROL | {Role.HOSPITAL, Role.RADIO}


def not_understood(request: Request) -> Refused:
    """A hospital's sentence may only begin like a command, and then a person should read it."""
    passed = pass_to_base(request, request.line) if request.own_hospital else ""
    example = COMMANDS[request.keyword].examples_for(request.sender.roles)[0]
    return Refused(say("transfer.not_understood", keyword=request.keyword, passed=passed, example=example))


def hospital_before(request: Request, next_words: Collection[str]) -> str:
    """A misspelt name ends at one of these words, so that its correction keeps the rest of the line."""
    cursor = request.cursor
    if request.turn.directory().read(cursor.fork()):
        return need_hospital(request)
    end = cursor.fork(1)
    while end and end.peek().word not in next_words and not end.peek().after_pause:
        end.take()
    return need_hospital(
        replace(request, cursor=Cursor(cursor.line, cursor.tokens[: end.place], cursor.place))
    )


def sent_by_sender(request: Request, incident: Incident, tag: str) -> Patient | None:
    """A hospital still sees the patient whom it is sending on."""
    own = request.own_hospital
    found = [patient for patient in incident.roll.find(tag) if own and patient.sent_on_from == own]
    return found[0] if len(found) == 1 else None


def each_in_care(request: Request, incident: Incident, tags: Sequence[str]) -> Iterator[Patient]:
    """As `each_patient`, with those who are bound for another hospital and have not left the sender's."""
    sent = {tag: sent_by_sender(request, incident, tag) for tag in tags}
    leaving = {tag: patient for tag, patient in sent.items() if patient and patient.awaits_transfer}
    if not request.pins.tag:
        yield from leaving.values()
    yield from each_patient(request, incident, [tag for tag in tags if tag not in leaving])
