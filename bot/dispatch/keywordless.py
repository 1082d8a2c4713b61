"""Lines that open with no keyword: a bed report, an arrival, walk-ins or a bare patient line."""

from bot.commands import COMMANDS, Command, arrivals
from bot.commands.beds import take_report
from bot.commands.lookup import context, is_known, visible_incidents
from bot.commands.remarks import pass_to_base
from bot.dispatch import suggestions, unread
from bot.language import words
from bot.language.arrival import Arrival
from bot.language.bed_report import BedReport, read_bed_report
from bot.language.fields import Reading
from bot.language.numbers import read_count
from bot.language.patient_line import read_fields
from bot.language.tags import looks_like_tag, looks_like_unit, read_tag
from bot.language.tokens import Cursor
from bot.request import Request
from prompts import say

_BEFORE_PATIENT = words.bag("ok okay and also new next another patient pt tag")
_ALSO_PLAIN_WORDS = words.bag("status missing where use arrived undo join")
_ACKNOWLEDGES = words.COURTESY | {"ok", "okay", "yes", "yep", "copy", "confirm", "confirmed", "confirming"}


def is_sentence(request: Request, command: Command) -> bool:
    """Whether a first word that is a keyword only opens a sentence: `tag 4821 is here`, `update: 2 4 6`."""
    may_confirm = request.only_hospital or not words.ARRIVED.isdisjoint(request.cursor.words())
    if command.keyword == "tag" and may_confirm and request.may(arrivals.CONFIRMERS):
        arrival = arrivals.read(request)
        confirms = arrival.confirmed and not arrival.remark
        return bool(arrival.names) and (
            confirms or bool(request.only_hospital and _bare_tags(request, arrival))
        )
    if not request.only_hospital:
        return False
    if command.keyword in ("update", "status", "ready", "count", "base") and _bed_report(request):
        return True
    tokens, line = request.cursor.tokens, request.line.lower()
    prose = len(tokens) > 2 and not any(token.has_digit for token in tokens)
    named = any(incident.name.lower() in line for incident in visible_incidents(request))
    if not command.allows(request) and command.keyword in ("ready", "standby"):
        return True
    return command.keyword in _ALSO_PLAIN_WORDS and prose and not named  # `use the back entrance`


def recognise(request: Request) -> Command | None:
    """Returns the command that the line amounts to, or None once it has been dealt with here."""
    arrival = arrivals.read(request)
    report = _bed_report(request)
    if _bare_tags(request, arrival) or (_confirms(request, arrival) and not (report and not report.fault)):
        return COMMANDS["arrived"]
    if _take_patient_line(request):
        return COMMANDS["tag"]
    if _take_walk_ins(request):
        return COMMANDS["walkin"]
    if report and request.own_hospital:
        take_report(request, request.own_hospital, report)
    elif not suggestions.offer(request, arrival):
        unread.respond(request)
    return None


def _confirms(request: Request, arrival: Arrival) -> bool:
    names = [*arrival.names, *arrival.units]
    if not names or not arrival.confirmed or arrival.doubtful:
        return False
    if arrival.possessive:
        return bool(request.own_hospital) and all(is_known(request, name) for name in names)
    if request.own_hospital or arrival.hospitals:
        return True
    # From anyone else, `M12 here` and `M12 arrived` may be said at the scene.
    rolls = [incident.roll for incident in visible_incidents(request)]
    return not arrival.unsure and all(any(p.hospital for r in rolls for p in r.find(name)) for name in names)


def _bed_report(request: Request) -> BedReport | None:
    """A hospital may open with its own name, and with no other's."""
    own, cursor, directory = request.own_hospital, request.cursor.fork(), request.turn.directory()
    if not own:
        return None
    cursor.skip_phrase("this is", "status", "ready", "base")
    if named := directory.read(cursor):
        cursor.skip("here")
    report = read_bed_report(cursor)
    if not report or named not in ([], [own]):
        return None
    remark = Cursor(report.remark)
    remark.skip("for", "at")
    if directory.read(remark) not in ([], [own]) and not remark:
        return None  # `2 4 6 for CMH`
    if len(report.figures) > 1 and not report.fault:
        return report
    # `M12` is twelve Minor beds only where it is no unit, and `4821` is no run of figures.
    names = [token.word.upper() for token in cursor.tokens if token.has_digit and len(token.word) > 1]
    about_patient = any(is_known(request, name) for name in names[:8] if len(name) > 2 or not name.isdigit())
    return None if about_patient or looks_like_tag(cursor.peek()) else report


def _bare_tags(request: Request, arrival: Arrival) -> bool:
    """Nothing but tags, each of a patient who is this hospital's."""
    hospital = request.own_hospital
    if not hospital or not arrival.names or arrival.remark or arrival.doubtful or arrival.confirmed:
        return False
    if not _ACKNOWLEDGES.isdisjoint(request.cursor.words()):
        return False  # `copy 4821` answers the notice.
    if any(token.is_number and len(token.word) < 3 for token in request.cursor.tokens):
        return False  # Bed figures.
    incidents = visible_incidents(request)
    return all(
        any(patient.hospital == hospital for incident in incidents for patient in incident.roll.find(name))
        for name in arrival.names
    )


def _take_patient_line(request: Request) -> bool:
    """`4821 I M 34`. Without its keyword first, a line must leave no doubt that it is about a patient."""
    start = request.cursor.fork()
    start.skip_all(_BEFORE_PATIENT)
    cursor = start.fork()
    tag = read_tag(cursor)
    if not tag or request.only_hospital:
        return False
    rolls = [incident.roll for incident in visible_incidents(request)]
    known = any(roll.find(tag) for roll in rolls)
    if not known and (len(tag) < 3 or any(roll.knows_unit(tag) for roll in rolls)):
        return False
    if not _is_patient(tag, read_fields(cursor, context(request)), known=known):
        return False
    request.cursor = start
    return True


def _is_patient(tag: str, reading: Reading, *, known: bool) -> bool:
    given = reading.fields
    personal = given.sex is not None or given.age is not None
    if given.category and given.sex and given.age is not None:
        return True
    if not reading.opens_with_field or (looks_like_unit(tag) and not known):
        return False  # `M14 to VCMC eta 5`
    if given.injuries and not personal:
        return False  # `4821 delayed, traffic`
    signs = len(given.given().keys() - {"injuries"}) + len(reading.doubts)
    return signs > 1 or (given.age is None and (known or (len(tag) > 3 and not given.injuries)))


def _take_walk_ins(request: Request) -> bool:
    """`we have 2 walk-ins, minor`"""
    cursor = request.cursor.fork()
    cursor.skip_all(("we", "we've", "have", "got", "just", "had", "also"))
    first = cursor.place
    if read_count(cursor) is None:
        return False
    cursor.skip("more")
    cursor.skip(*words.CATEGORIES)
    described = cursor.tokens[first : cursor.place]
    if not cursor.skip_phrase("walk ins", "walk in", "walkins", "walkin") or "?" in cursor.words():
        return False
    rest = Cursor(cursor.line, [*described, *cursor.tokens[cursor.place :]])
    if cursor and not read_fields(cursor, context(request)).opens_with_field:
        return False  # `3 walk-ins expected`
    request.cursor = rest
    return True


def not_allowed(request: Request, command: Command) -> str:
    """A hospital's `close to full` is no command, and a person should see it."""
    words_follow = request.only_hospital and request.cursor
    return say(
        "line.not_allowed",
        keyword=command.keyword,
        roles=sorted(request.sender.roles),
        passed=pass_to_base(request, request.line) if words_follow else "",
    )
