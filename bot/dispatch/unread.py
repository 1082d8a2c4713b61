"""A line of which nothing could be made: a hospital's goes to a person, and any other is refused."""

from bot import phrases
from bot.commands import COMMANDS
from bot.commands.lookup import names_patient, open_incidents
from bot.commands.remarks import pass_to_base
from bot.dispatch.answers import still_open
from bot.language.bed_report import read_bed_report
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request, Unreadable
from prompts import say

_ANSWERS = ("yes", "no", "y", "n")


def respond(request: Request) -> None:
    if not request.own_hospital:
        raise _refusal(request)
    _pass_on(request, request.own_hospital)


def _pass_on(request: Request, hospital: str) -> None:
    about_patient = _about_patient(request)
    owes_beds = bool(request.turn.ledger.polling(hospital).silent_since and open_incidents(request))
    passed = pass_to_base(request, request.line)
    request.reply(
        say("line.from_hospital", passed=passed, about_patient=about_patient, owes_beds=owes_beds)
        if about_patient or not request.answer.read
        else passed,
        still_open(request) if request.line.lower().strip(".!") in _ANSWERS else None,
    )
    if not about_patient:
        # It is passed on whatever happens, but it may be a machine's, and then our reply must stop.
        request.answer.unread += 1
        request.answer.read -= 1


def _refusal(request: Request) -> Refused:
    cursor, about_patient = request.cursor, _about_patient(request)
    alone = len(cursor.tokens) == 1
    if alone and about_patient:
        return Refused(say("line.only_tag", tag=cursor.peek().word.upper()))
    if alone and (cursor.peek().is_number or cursor.peek().word in _ANSWERS):
        return Refused(say("question.no_such", typed=phrases.quote(request.line), open=still_open(request)))
    report = read_bed_report(cursor.fork())
    if report and report.complete and request.may(CONTROL | {Role.RADIO}):
        return Refused(say("beds.whose"))
    usual = COMMANDS["tag" if request.may(COMMANDS["tag"].roles) else "where"]
    example = usual.examples_for(request.sender.roles)[0]
    text = say("line.unread", typed=phrases.quote(request.line), example=example)
    return Refused(text) if about_patient else Unreadable(text)


def _about_patient(request: Request) -> bool:
    return any(names_patient(request, token) for token in request.cursor.tokens[:12])
