"""Lines that open with no keyword: a bed report, an arrival, walk-ins or a bare patient line."""

from bot.commands import COMMANDS, Command, arrivals
from bot.commands.beds import take_report
from bot.commands.lookup import context, is_known, visible_incidents
from bot.commands.remarks import pass_to_base
from bot.dispatch import unread
from bot.language import words
from bot.language.arrival import Arrival
from bot.language.bed_report import BedReport, read_bed_report
from bot.language.numbers import read_count
from bot.language.patient_line import read_fields
from bot.language.tags import read_tag
from bot.language.tokens import Cursor
from bot.request import Request
from prompts import say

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
    if command.keyword in ("update", "status") and request.only_hospital:
        return _bed_report(request) is not None
    return False


def recognise(request: Request) -> Command | None:
    """Returns the command that the line amounts to, or None once it has been dealt with here."""
    arrival = arrivals.read(request)
    report = _bed_report(request)
    confirms = arrival.confirmed and not arrival.doubtful and bool(arrival.names or arrival.units)
    if _bare_tags(request, arrival) or (confirms and not (report and not report.fault)):
        return COMMANDS["arrived"]
    if _take_patient_line(request):
        return COMMANDS["tag"]
    if _take_walk_ins(request):
        return COMMANDS["walkin"]
    if report and request.own_hospital:
        take_report(request, request.own_hospital, report)
    else:
        unread.respond(request, arrival)
    return None


def _bed_report(request: Request) -> BedReport | None:
    """A hospital may open with its own name, and with no other's."""
    own, cursor, directory = request.own_hospital, request.cursor.fork(), request.turn.directory()
    if not own:
        return None
    cursor.skip_phrase("this is", "status")
    if named := directory.read(cursor):
        cursor.skip("here")
    report = read_bed_report(cursor)
    if not report or named not in ([], [own]):
        return None
    if len(report.figures) > 1 and not report.fault:
        return report
    # `M12` is twelve Minor beds only where it is no unit, and `4821` is no run of figures.
    names = [token.word.upper() for token in cursor.tokens if token.has_digit and len(token.word) > 1]
    about_patient = any(is_known(request, name) for name in names[:8] if len(name) > 2 or not name.isdigit())
    return None if about_patient or unread.is_tag(cursor.peek()) else report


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
    """`4821 I M 34`. Without its keyword a line must leave no doubt that it is about a patient."""
    start = request.cursor.fork()
    start.skip("patient", "pt")
    cursor = start.fork()
    tag = read_tag(cursor)
    if not tag or request.only_hospital:
        return False
    known = is_known(request, tag)
    reading = read_fields(cursor, context(request))
    given = reading.fields
    if not reading.opens_with_field or (len(tag) < 3 and not known):
        return False
    signs = len(given.given().keys() - {"injuries"}) + len(reading.doubts)
    # One sign is enough if it is no mere number, and the tag is known or stands alone with it.
    if signs < 2 and (given.age is not None or not (known or (len(tag) > 3 and not given.injuries))):
        return False
    request.cursor = start
    return True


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
