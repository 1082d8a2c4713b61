"""Lines that open with no keyword: a bed report, an arrival, a bare patient line, or none of these."""

from bot import phrases
from bot.commands import COMMANDS, KEYWORDS, Command, arrivals
from bot.commands.beds import take_report
from bot.commands.lookup import context, is_known, open_incidents, visible_incidents
from bot.commands.remarks import pass_to_base
from bot.dispatch.answers import still_open
from bot.language import words
from bot.language.arrival import Arrival
from bot.language.bed_report import BedReport, read_bed_report
from bot.language.patient_line import read_fields
from bot.language.tags import read_tag
from bot.ledger.questions import Matter, Option
from bot.region.roles import Role
from bot.request import Refused, Request, Unreadable, Waiting
from prompts import say

# Not slips of the thumb, but what people reach for.
_MEANT = {
    "tagged": "tag",
    "cancel": "undo",
    "oops": "undo",
    "delete": "void",
    "remove": "void",
    "sent": "send",
    "sending": "send",
    "closed": "close",
    "cleared": "clear",
    "reroute": "divert",
    "diverted": "divert",
}


def is_sentence(request: Request, command: Command) -> bool:
    """Whether a first word that is a keyword only opens a sentence: `tag 4821 is here`, `update: 2 4 6`."""
    if command.keyword == "tag" and request.may(arrivals.CONFIRMERS):
        arrival = arrivals.read(request)
        return bool(arrival.names) and (
            (arrival.confirmed and not arrival.remark)
            or bool(request.only_hospital and _bare_tags(request, arrival))
        )
    if request.only_hospital and command.keyword in ("update", "status"):
        return (
            bool(set(request.cursor.words()[1:]) - {"?"}) and not read_tag(request.cursor.fork(1))
        ) or _clean(_report(request))
    return False


def recognise(request: Request) -> Command | None:
    """Returns the command that the line amounts to, or None once it has been dealt with here."""
    arrival = arrivals.read(request)
    named = [*arrival.names, *arrival.units]
    report = _report(request) if request.own_hospital else None
    if _bare_tags(request, arrival) or (
        arrival.confirmed and named and not arrival.doubtful and not _clean(report)
    ):
        return COMMANDS["arrived"]
    if _is_patient_line(request):
        return COMMANDS["tag"]
    if (
        request.cursor.peek().is_number and request.cursor.words()[1:3] in (["walk", "ins"], ["walk", "in"])
    ) or request.cursor.words()[1:2] in (["walkin"], ["walkins"]):
        return _suggest(
            request,
            f"walkin {request.cursor.peek().text} {request.cursor.fork(2).rest()}",
        )
    if report and request.own_hospital and not (named and report.fault and _is_tag_shaped(request, arrival)):
        take_report(request, request.own_hospital, report)
        return None
    if suggestion := _suggestion(request, arrival):
        return _suggest(request, suggestion)
    raise _unread(request, arrival)


def _report(request: Request) -> BedReport | None:
    """A hospital may open with its own name, and with no other's."""
    cursor = request.cursor.fork()
    cursor.skip_phrase("this is", "status")
    named = request.turn.directory().read(cursor)
    if named and named != [request.own_hospital]:
        return None
    report = read_bed_report(cursor if named or cursor.peek(-1).word == "status" else request.cursor.fork())
    ahead = request.cursor.fork()
    while report and not report.remark and ahead:
        if request.turn.directory().read(ahead) not in ([], [request.own_hospital]):
            return None
        ahead.take()
    return report


def _clean(report: BedReport | None) -> bool:
    return report is not None and report.fault is None


def _bare_tags(request: Request, arrival: Arrival) -> bool:
    """Nothing but tags, each of a patient who is this hospital's."""
    hospital, incidents = request.own_hospital, visible_incidents(request)
    if not hospital or not arrival.names or arrival.remark or arrival.doubtful or arrival.confirmed:
        return False
    if set(request.cursor.words()) & (words.COURTESY | {"ok", "okay", "copy", "got", "roger", "yes"}):
        return False  # `copy 4821` acknowledges the notice.
    if all(len(name) < 3 for name in arrival.names):
        return False  # Bed figures.
    return all(
        any(p.hospital == hospital for i in incidents for p in i.roll.find(name)) for name in arrival.names
    )


def _is_tag_shaped(request: Request, arrival: Arrival) -> bool:
    return any(len(name) > 3 and (name.isdigit() or is_known(request, name)) for name in arrival.names)


def _is_patient_line(request: Request) -> bool:
    """`4821 I M 34`. Without its keyword a line must leave no doubt that it is about a patient."""
    cursor = request.cursor.fork()
    labelled = cursor.skip("patient", "pt")
    tag = read_tag(cursor)
    if not tag or request.only_hospital:
        return False
    known = is_known(request, tag)
    reading = read_fields(cursor, context(request))
    given = reading.fields
    if not reading.opens_with_field or (len(tag) < 3 and not known):
        return False
    signs = len(given.given().keys() - {"injuries"}) + len(reading.doubts)
    sure = signs > 1 or ((known or len(tag) > 3) and not given.injuries and given.age is None)
    sure |= known and given.age is None
    request.cursor.place = int(labelled) if sure else 0
    return sure


def _suggestion(request: Request, arrival: Arrival) -> str | None:
    """A misspelt keyword is offered, never assumed."""
    cursor = request.cursor
    word, rest = cursor.peek().word, cursor.fork(1).rest()
    allowed = [
        keyword for keyword, command in KEYWORDS.items() if request.may(command.roles) and len(keyword) > 2
    ]
    meant = [_MEANT[word]] if _MEANT.get(word) in allowed else words.nearest(word, allowed)
    if meant and word not in KEYWORDS:
        command = KEYWORDS[meant[0]]
        takes_text = command.keyword in ("mci", "drill", "update")
        if not rest or takes_text or any(token.has_digit for token in cursor.tokens[1:3]):
            return f"{command.keyword} {rest}".strip()
    if (
        set(cursor.words()) - {"the", "is", "all", "scene", "incident"} in ({"clear"}, {"closed"})
        and "clear" in allowed
    ):
        return "clear" if "clear" in cursor.words() else "close"
    if request.own_hospital and _is_tag_shaped(request, arrival) and not arrival.doubtful:
        slip = words.nearest(arrival.remark.lower(), ("arrived", "here"))
        if slip or (not arrival.remark and len(cursor.tokens) == len(arrival.names)):
            return f"arrived {' '.join(arrival.names)}"
    return None


def _suggest(request: Request, line: str) -> None:
    options = [Option(phrases.quote(line.strip(), 80), line.strip()), Option(say("question.no"))]
    about_patient = line.startswith(("tag ", "send ", "arrived ", "walkin ", "divert "))
    if incidents := open_incidents(request):
        request.answer.incident = incidents[0].id if len(incidents) == 1 else None
    subject = read_tag(request.for_line(line).cursor.fork(1)) or line.split()[0]
    request.ask(
        say("line.did_you_mean"),
        options,
        Matter.LINE if about_patient else Matter.OTHER,
        subject,
        hangs=about_patient,
    )


def _unread(request: Request, arrival: Arrival) -> Refused:
    cursor, reminder = request.cursor, still_open(request)
    about_patient = any(
        is_known(request, token.word.upper()) for token in cursor.tokens[:8] if len(token.word) > 2
    )
    if request.own_hospital:
        owes_beds = request.turn.ledger.polling(request.own_hospital).silent_since and open_incidents(request)
        answered = len(cursor.tokens) == 1 and cursor.peek().word in ("yes", "no", "y", "n") and reminder
        text = say(
            "line.from_hospital",
            passed=pass_to_base(request, request.line),
            about_patient=about_patient,
            owes_beds=bool(owes_beds),
        )
        request.reply(text, reminder if answered else None)
        request.answer.unread += not about_patient
        request.answer.read -= not about_patient
        raise Waiting
    if len(cursor.tokens) == 1 and (cursor.peek().is_number or cursor.peek().word in ("yes", "no", "y", "n")):
        if about_patient:
            return Refused(say("line.only_tag", tag=cursor.peek().word.upper()))
        return Unreadable(say("question.no_such", typed=phrases.quote(request.line), open=reminder))
    roles = request.sender.roles
    example = next(c for c in (COMMANDS["tag"], COMMANDS["where"]) if request.may(c.roles)).examples_for(
        roles
    )[0]
    if request.may(frozenset({Role.BASE, Role.RADIO, Role.MEDCOMM})) and _clean(
        read_bed_report(cursor.fork())
    ):
        return Refused(say("beds.whose"))
    text = say("line.unread", typed=phrases.quote(request.line), example=example)
    return Refused(text) if about_patient else Unreadable(text)


def not_allowed(request: Request, command: Command) -> str:
    """A hospital's `close to full` is no command, and a person should see it."""
    words_follow = request.only_hospital and request.cursor
    return say(
        "line.not_allowed",
        keyword=command.keyword,
        roles=sorted(request.sender.roles),
        passed=pass_to_base(request, request.line) if words_follow else "",
    )
