"""`beds` and `poll`: the figures, and the reports that set them."""

from datetime import timedelta

from bot import asking, phrases, polling
from bot.capacity import figures
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, incident_of, need_hospital, open_incidents, speaks_of_drill
from bot.commands.remarks import pass_to_base
from bot.language import words
from bot.language.bed_report import BedReport, Fault, Figures, read_bed_report, spell
from bot.ledger.beds import BedsReported
from bot.ledger.incidents import Incident
from bot.ledger.patients import BED_CATEGORIES, Status
from bot.ledger.questions import Matter, Option, Pins
from bot.messages import Sheet
from bot.region.roles import CONTROL, EVERYONE, Role
from bot.request import Refused, Request, Waiting
from bot.summaries import beds as bed_summary
from bot.telling.announcements import declaration
from prompts import say

# A notice this recent has not been read by whoever is typing the report.
CROSSING = timedelta(seconds=30)
_REPORTS_FOR_OTHERS = CONTROL | {Role.RADIO}


def _is_complete(request: Request) -> bool:
    cursor = request.cursor.fork()
    named = request.turn.directory().read(cursor)
    report = read_bed_report(cursor)
    return bool(report and report.fault is not Fault.WORDS and (named or request.own_hospital))


@command(
    "beds",
    aliases=("bed",),
    roles=EVERYONE - {Role.REUNIFICATION},
    examples={
        Role.IC: ("beds",),
        **dict.fromkeys(sorted(CONTROL), ("beds", "beds SVH 2 4 6")),
        Role.HOSPITAL: ("2 4 6", "beds"),
        Role.RADIO: ("beds SVH 2 4 6",),
    },
    needs_more=False,
    basic_for=_REPORTS_FOR_OTHERS | {Role.HOSPITAL},
    plainly_meant=_is_complete,
)
def beds(request: Request) -> None:
    cursor = request.cursor
    cursor.skip("for", "at")
    if set(cursor.words()) <= words.COURTESY | {"?", "left", "available"}:
        _show(request, [request.only_hospital] if request.only_hospital else None)
        return
    named = request.turn.directory().read(cursor.fork())
    hospital = need_hospital(request) if named or not request.own_hospital else request.own_hospital
    if request.only_hospital not in (None, hospital):
        raise Refused(say("beds.own_only", hospital=request.only_hospital))
    if set(cursor.words()) <= {"?"}:
        _show(request, [hospital])
    elif hospital != request.own_hospital and not request.may(_REPORTS_FOR_OTHERS):
        raise Refused(say("beds.control_only"))
    elif report := read_bed_report(cursor):
        take_report(request, hospital, report)
    else:
        if hospital == request.own_hospital:
            pass_to_base(request, request.line)
        raise bad_line(request, "beds")


def _any_incident(request: Request) -> Incident:
    """Beds belong to the region, so it does not matter which."""
    incidents = open_incidents(request)
    if len(incidents) > 1 and not request.pins.incident:
        return incidents[-1]
    return incident_of(request)


def _show(request: Request, codes: list[str] | None) -> None:
    turn = request.turn
    _any_incident(request)
    title = say("beds.title", names=[i.name for i in open_incidents(request)], time=turn.clock(turn.now))
    text = bed_summary.with_ages(turn, codes or polling.involved(turn))
    request.reply(title, text, sheet=Sheet(title, bed_summary.table(turn, codes)))


def take_report(request: Request, hospital: str, report: BedReport) -> None:
    turn, incident = request.turn, _any_incident(request)
    if turn.at < min(i.opened_at for i in turn.ledger.open_incidents()) - CROSSING:
        raise Refused(say("beds.before_incident", time=turn.clock(turn.at)))
    _ask_if_unsure(request, hospital, report)
    now = figures(turn.ledger, turn.region, hospital)
    wanted = (
        {c: max(f.left, 0) for c, f in now.items() if f.left is not None} if report.same else report.figures
    )
    if not wanted:
        request.ask(say("beds.no_figure"), [], Matter.BEDS, hospital)
        return
    fresh = {c: count for c, count in wanted.items() if (now[c].at or turn.at) <= turn.at}
    crossed = _crossed(request, hospital, fresh) if not report.same else ()
    if fresh:
        turn.watch_beds([hospital])
        turn.record(BedsReported(incident.id, hospital, fresh, crossed))
    for asked in list(turn.ledger.questions.about(None)):
        if fresh and (asked.matter, asked.subject) == (Matter.BEDS, hospital):
            asking.close(turn, asked)
    request.reply(
        say(
            "beds.recorded",
            hospital=hospital,
            fresh=fresh,
            unchanged={c: f.left for c, f in now.items() if c not in wanted},
            old=len(fresh) < len(wanted) and turn.clock(turn.at),
            crossed=phrases.tags(turn.ledger.patients[id] for id in crossed),
            beds=figures(turn.ledger, turn.region, hospital),
        ),
        pass_to_base(request, report.remark, hospital) if report.remark else None,
    )


def _ask_if_unsure(request: Request, hospital: str, report: BedReport) -> None:
    if request.sure("figures"):
        return
    ledger = request.turn.ledger
    other_question = any(
        q.options and q.matter is not Matter.BEDS for q in ledger.questions.put_to(request.sender.id)
    )
    for_drill = hospital in ledger.people.owe_drill and request.own_hospital == hospital
    for_drill |= speaks_of_drill(request)
    why = report.fault or ("terse" if report.terse and other_question else "drill" if for_drill else None)
    if not why:
        return
    passed = pass_to_base(request, request.line, hospital) if why is Fault.WORDS else ""
    options = []
    if report.figures or report.same:
        kept = f", {report.remark}" if report.remark else ""
        line = f"beds {hospital} {spell(report.figures) or 'same'}{kept}"
        label = say("beds.option", figures=report.figures)
        options = [Option(label, line, Pins(sure=("figures",))), Option(say("question.no"))]
    text = say(f"beds.ask_{why}", typed=phrases.quote(request.line), passed=passed, choices=bool(options))
    typed = [int(token.word) for token in request.cursor.tokens if token.is_number and len(token.word) < 3]
    request.ask(text, options, Matter.BEDS, hospital, avoid=typed if len(typed) == 1 else ())
    raise Waiting


def _crossed(request: Request, hospital: str, fresh: Figures) -> tuple[int, ...]:
    """The patients whom the new figures cannot have allowed for."""
    ledger, at = request.turn.ledger, request.turn.at
    crossed = []
    for category in BED_CATEGORIES:
        snapshot = ledger.beds.current((hospital, category))
        for id in snapshot.used | snapshot.walk_ins if category in fresh else ():
            patient, since = ledger.patients[id], ledger.beds.charges[id].since
            if patient.status is Status.ARRIVED and patient.arrived_at and patient.arrived_at <= at:
                continue
            if since > at - CROSSING or ledger.incidents[patient.incident].untold.get(id) == hospital:
                crossed.append(id)
    return tuple(sorted(crossed))


@command(
    "poll",
    roles=CONTROL,
    examples={Role.BASE: ("poll", "poll SVH")},
    needs_more=False,
    basic_for=frozenset({Role.BASE, Role.DUTY}),
)
def poll(request: Request) -> None:
    turn, cursor, incident, codes = request.turn, request.cursor, _any_incident(request), []
    cursor.skip_phrase("all hospitals", "all", "hospitals", "everyone")
    cursor.skip_all(words.COURTESY | {"now", "again"})
    while cursor:
        codes.append(need_hospital(request))
        cursor.skip_all(words.COURTESY | {"and", "&", "now", "again"})
    codes = list(dict.fromkeys(codes)) or polling.involved(turn)
    newcomers = [code for code in codes if not turn.ledger.polling(code).polled]
    polled = polling.poll(turn, incident, [code for code in codes if code not in newcomers])
    polled += polling.poll(turn, incident, newcomers, lead=declaration(turn, incident))
    request.reply(say("beds.polled", polled=polled, phoneless=[code for code in codes if code not in polled]))
