"""The terse answer to one line, from what the line did and not from what the rules said of it."""

from dataclasses import dataclass

from bot import polling
from bot.commands.lookup import open_incidents, visible_incidents
from bot.dispatch.lines import read_keyword
from bot.language.tags import read_tag
from bot.language.tokens import Cursor
from bot.ledger.beds import BedsReported
from bot.ledger.events import Event
from bot.ledger.patients import Patient, PatientSaved
from bot.ledger.questions import Asked, Matter
from bot.messages import Kind
from bot.radio import facts, questions
from bot.request import Request
from prompts import say


@dataclass(frozen=True, slots=True)
class Done:
    line: str  # For a number, the line that it chose: empty if that was "no".
    events: list[Event]
    answered_with: set[Kind]

    @property
    def patients(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(e.patient.id for e in self.events if isinstance(e, PatientSaved)))

    @property
    def reports(self) -> list[BedsReported]:
        return [event for event in self.events if isinstance(event, BedsReported)]


def word_reply(request: Request, done: Done) -> list[str]:
    command = read_keyword(request.for_line(done.line))
    keyword = command.keyword if command else None
    said = _recorded(request, done)
    if not said and Kind.REPLY in done.answered_with:
        said = _looked_up(request, keyword, done.line)
    said += _asked(request, done)
    if Kind.REFUSAL in done.answered_with or not said:
        said.append(
            say(
                "radio.not_done",
                partly=bool(said),
                number=done.line.isdecimal() and len(done.line) < 3,
                none_open=not open_incidents(request),
                keyword=keyword,
                hospital=bool(request.only_hospital),
            )
        )
    return said


def _recorded(request: Request, done: Done) -> list[str]:
    turn = request.turn
    patients = [turn.ledger.patients[id] for id in done.patients]
    said = facts.capped([say("radio.saved", record=facts.record(turn, p), origin=p.origin) for p in patients])
    said += [say("radio.reported", hospital=each.hospital, figures=each.figures) for each in done.reports]
    codes = [patient.hospital for patient in patients if patient.inbound and not request.only_hospital]
    codes += [report.hospital for report in done.reports if report.crossed]
    return said + [facts.beds_left(turn, code) for code in dict.fromkeys(codes) if code]


def _asked(request: Request, done: Done) -> list[str]:
    said, sender = [], request.sender.id
    for event in done.events:
        if not isinstance(event, Asked) or event.question.id not in request.turn.ledger.questions.open:
            continue
        if sender in event.first_numbers:
            said.append(questions.word(request.turn, event.question, event.first_numbers[sender]))
        elif event.question.matter is Matter.APPROVAL:
            said.append(say("radio.approval"))
    return said


def _looked_up(request: Request, keyword: str | None, line: str) -> list[str]:
    """The line was answered and changed nothing."""
    turn = request.turn
    if not line:
        return [say("radio.dismissed")]
    if keyword == "?":
        return [say("radio.help", hospital=bool(request.only_hospital))]
    if keyword == "beds":
        return _beds(request, line)
    if named := _named(request, line):
        asking = keyword in ("where", "status")
        return facts.capped(
            [say("radio.as_it_was", record=facts.record(turn, p), asking=asking) for p in named]
        )
    if keyword == "status":
        return _status(request)
    return [say("radio.passed_on")] if request.own_hospital and not keyword else []


def _beds(request: Request, line: str) -> list[str]:
    turn = request.turn
    named = turn.directory().read(Cursor(line, place=1))
    codes = [request.only_hospital] if request.only_hospital else named or polling.involved(turn)
    return facts.capped([facts.beds_left(turn, code) for code in codes])


def _status(request: Request) -> list[str]:
    turn, hospital = request.turn, request.only_hospital
    incidents = open_incidents(request) or visible_incidents(request)[:1]
    said = []
    for incident in incidents:
        standing = facts.standing(turn, incident)
        said += [say("radio.one_of", id=incident.id, text=standing) if len(incidents) > 1 else standing]
        said += [
            facts.totals(incident),
            *([facts.inbound(incident.roll.inbound(hospital))] if hospital else []),
        ]
    return said


def _named(request: Request, line: str) -> list[Patient]:
    """Those whose tags open the line, or who ride in the unit that does."""
    cursor = Cursor(line)
    names: list[str] = []
    while cursor and not names:
        while tag := read_tag(cursor):
            names.append(tag)
        cursor.take()
    incident = request.turn.ledger.incidents.get(request.answer.incident or 0)
    found = (
        patient
        for each in ([incident] if incident else open_incidents(request))
        for name in names
        for patient in each.roll.find(name) or each.roll.carried_by(name)
    )
    return [patient for patient in dict.fromkeys(found) if request.only_hospital in (None, patient.hospital)]
