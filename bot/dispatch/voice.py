"""A voice note. What a model mishears still looks right, so nothing is recorded until the speaker agrees."""

from dataclasses import replace

from bot import phrases, privacy
from bot.commands import COMMANDS, arrivals
from bot.commands.lookup import context, open_incidents, read_tags
from bot.dispatch.lines import carry_out, read_keyword
from bot.language.bed_report import read_bed_report, spell
from bot.language.patient_line import read_fields
from bot.language.private import cut_name
from bot.language.tags import read_tag
from bot.ledger.questions import Matter, Option, Pins
from bot.messages import LONGEST_VOICE_NOTE, Kind, Speech
from bot.request import Refused, Request
from prompts import say

_QUERIES = ("status", "where", "missing")  # They change nothing, so they need no confirming.
_MOVES = ("send", "depart", "divert")
_LONGEST_SHOWN = 1200  # Characters: a minute of fast speech.


def take(request: Request, lines: list[str]) -> None:
    message, answer = request.message, request.answer
    if message.speech is not Speech.WORDS or not lines:
        why = Speech.SILENCE if message.speech is Speech.WORDS else message.speech
        raise Refused(say("voice.unheard", why=why, longest=LONGEST_VOICE_NOTE))
    answer.confidential = True  # The transcript may hold a name that nothing announced.
    heard = phrases.quote(privacy.quotable(request.turn, message.text), _LONGEST_SHOWN)
    answer.parts.append((Kind.REPLY, say("voice.heard", words=heard)))
    if len(incidents := open_incidents(request)) == 1:
        request.concerns(incidents[0])
    for line in lines:
        # A waiting line is quoted to control, and a model cannot spell a name.
        rest, name = cut_name(line)
        _take_line(request.for_line(privacy.quotable(request.turn, rest)), alone=len(lines) == 1)
        if name:
            request.refuse(say("voice.no_name"))


def _take_line(request: Request, *, alone: bool) -> None:
    command = read_keyword(request)
    keyword = command.keyword if command else None
    if keyword in _QUERIES or (keyword == "beds" and not request.cursor):
        carry_out(request, [request.line])
    elif not _offer_beds(request, keyword) and not _offer_patients(request, keyword):
        request.refuse(say("voice.no_report", line=None if alone else phrases.quote(request.line)))


def _offer_beds(request: Request, keyword: str | None) -> bool:
    if keyword not in ("beds", None):
        return False
    cursor = request.cursor.fork()
    cursor.skip("for", "at")
    codes = request.turn.directory().read(cursor) or [request.own_hospital or ""]
    report = read_bed_report(cursor)
    if len(codes) > 1 or not codes[0] or not report or report.fault or not report.figures:
        return False
    line = ", ".join(filter(None, (f"beds {codes[0]} {spell(report.figures)}", report.remark)))
    meaning = say("voice.beds", hospital=codes[0], figures=report.figures, remark=report.remark)
    # As a question about beds it lapses at the next report, which it must not overwrite when confirmed late.
    replace(request, line=line).ask(*_question(line, meaning), Matter.BEDS, codes[0])
    return True


def _offer_patients(request: Request, keyword: str | None) -> bool:
    if keyword == "tag" or keyword in _MOVES:
        meaning = _patient_line(request, keyword)
    elif keyword == "walkin":
        meaning = say("voice.walk_in", words=request.cursor.rest()) if request.cursor else ""
    elif keyword in ("arrived", None):
        keyword, meaning = "arrived", _arrival(request)
    else:
        return False
    if not meaning or not request.may(COMMANDS[keyword].roles):
        return False
    # The whole line is its subject: two patients misheard as one tag must stay two questions.
    request.ask(*_question(request.line, meaning), Matter.LINE, phrases.quote(request.line, 200), hangs=True)
    return True


def _question(line: str, meaning: str) -> tuple[str, list[Option]]:
    # Pinned, or the line would pass for a correction of other waiting lines with its tag, and close them.
    right = Option(say("voice.right"), line, Pins(sure=("spoken",)))
    return say("voice.confirm", meaning=meaning), [right, Option(say("voice.wrong"))]


def _patient_line(request: Request, keyword: str) -> str:
    tags = list(filter(None, [read_tag(request.cursor)])) if keyword == "tag" else read_tags(request)
    if not tags:
        return ""
    incident = request.turn.ledger.incidents.get(request.answer.incident or 0)
    reading = read_fields(request.cursor, context(request, incident))
    hospital = request.turn.directory().hospitals.get(reading.fields.hospital or "")
    return say(
        "voice.patient",
        keyword=keyword,
        tags=tags,
        fields=phrases.fields(reading.fields),
        hospital=hospital,
        unclear=[phrases.quote(doubt.typed) for doubt in reading.doubts],
    )


def _arrival(request: Request) -> str:
    arrival = arrivals.read(request)
    names = arrival.names or arrival.units
    if not names or not arrival.confirmed or arrival.doubtful:
        return ""
    hospital = " or ".join(arrival.hospitals) or request.own_hospital
    return say("voice.arrival", names=names, hospital=hospital, time=arrival.at, remark=arrival.remark)
