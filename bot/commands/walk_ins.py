"""`walkin`: patients who reached a hospital on their own."""

from dataclasses import replace

from bot import phrases
from bot.commands import amending
from bot.commands.arrivals import arrived
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, context, incident_of
from bot.commands.remarks import pass_to_base
from bot.language import words
from bot.language.bed_report import read_bed_report
from bot.language.fields import Fields, Reading
from bot.language.numbers import read_count
from bot.language.patient_line import read_fields
from bot.language.tags import read_tag
from bot.language.tokens import Cursor
from bot.ledger.incidents import Incident
from bot.ledger.patients import Origin, Patient, Status
from bot.ledger.questions import Matter, Option
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request, Waiting
from bot.saving import save
from prompts import say

_MANY = 15  # More at once is as likely to be one patient's age.
_MOST = 250
_PLURALS = {f"{word}s": word for word in ("red", "yellow", "green", "immediate", "minor")}


@command(
    "walkin",
    aliases=("walkins",),
    roles=CONTROL | {Role.HOSPITAL, Role.RADIO},
    examples={Role.HOSPITAL: ("walkin D F 40", "walkin 3 minor"), Role.BASE: ("walkin 3 minor at SVH",)},
    basic_for=frozenset({Role.HOSPITAL}),
)
def walkin(request: Request) -> None:
    turn = request.turn
    hospital, cursor = _where(request)
    if (tag := read_tag(ahead := cursor.fork())) and sum(map(str.isdigit, tag)) > 3:
        # They wear a tag, so the scene may be looking for them.
        arrived(replace(request, line=f"arrived at {hospital} {tag} {ahead.rest()}", keyword="arrived"))
        return
    incident = incident_of(request, late=True, hangs=True)
    groups = _read_groups(request, cursor)
    total = sum(count for count, _ in groups)
    if not 0 < total <= _MOST:
        raise Refused(say("walk_in.how_many", most=_MOST))
    if groups[0][1].fields.given().keys() == {"injuries"} and not groups[0][1].doubts:
        _confirm_patients(request, total)
    if total > _MANY and not request.sure("many"):
        _ask_count_or_age(request, hospital, groups)
    admitted = []
    for count, reading in groups:
        patients = [_admit(request, incident, hospital, reading.fields) for _ in range(count)]
        described = phrases.fields(reading.fields)
        request.reply(
            say(
                "walk_in.recorded",
                tags=phrases.tags(patients, 10),
                count=count,
                described=described,
                hospital=hospital,
            )
        )
        admitted += patients
    request.add_to_reply(*phrases.beds_left(turn, admitted))
    for doubt in groups[0][1].doubts:
        pins = replace(request.pins, incident=incident.id, sure=())
        lines = ("\n".join(f"fix {p.label} {choice.spell()}" for p in admitted) for choice in doubt.choices)
        options = [
            Option(phrases.fields(c), line, pins) for c, line in zip(doubt.choices, lines, strict=True)
        ]
        text = say("walk_in.doubt", tag=admitted[0].label, typed=phrases.quote(doubt.typed))
        request.ask(text, options, doubt.matter, admitted[0].label, patient=admitted[0].id)


def _confirm_patients(request: Request, count: int) -> None:
    """`walk in entrance closed` is no patient."""
    if not request.sure("patients"):
        text = say("walk_in.talk", passed=pass_to_base(request, request.line))
        request.confirm(text, say("walk_in.so_many", count=count), "patients", Matter.OTHER, "walk-ins")


def _where(request: Request) -> tuple[str, Cursor]:
    """The hospital, wherever the line names it, and the line without it."""
    cursor, directory = request.cursor, request.turn.directory()
    named: list[str] = []
    rest = []
    while cursor:
        ahead = cursor.fork()
        ahead.skip("at", "to")
        if cursor.peek(-1).word != "from" and (codes := directory.read(ahead)):
            named, cursor.place = [*named, *codes], ahead.place
        else:
            rest.append(cursor.take())
    if request.only_hospital and set(named) - {request.only_hospital}:
        raise Refused(say("arrival.own_only", hospital=request.only_hospital, passed=""))
    hospital = named[0] if named else request.own_hospital
    if len(set(named)) > 1 or not hospital:
        raise bad_line(request, "hospital")
    return hospital, Cursor(cursor.line, rest)


def _read_groups(request: Request, cursor: Cursor) -> list[tuple[int, Reading]]:
    """`3 minor`, `2 delayed 3 minor`, or one patient: `D F 40`, `40 F delayed`."""
    report = read_bed_report(cursor.fork())
    labelled = sum(word.rstrip("s") in words.CATEGORIES for word in cursor.words()) > 1
    if report and labelled and len(report.figures) > 1 and not report.fault and not report.remark:
        return [(count, Reading(Fields(category))) for category, count in report.figures.items() if count]
    ahead = cursor.fork()
    ahead.skip("x")
    count = read_count(ahead)
    after = ahead.peek().word
    is_age = after in words.AGE_UNITS or (after in words.SEXES and (after != "m" or bool(ahead.fork(1))))
    if count is None or is_age:
        count, ahead = 1, cursor
    ahead.skip_all(("more", "patient", "patients", "pts", "people", "x"))
    if (word := ahead.peek().word) in _PLURALS or (ahead.words() == ["m"] and count > 1):
        ahead.tokens[ahead.place] = replace(ahead.peek(), word=_PLURALS.get(word, "minor"))
    reading = read_fields(ahead, context(request))
    if reading.fields.trip().given():
        raise Refused(say("walk_in.no_trip", typed=phrases.fields(reading.fields.trip())))
    return [(count, reading)]


def _ask_count_or_age(request: Request, hospital: str, groups: list[tuple[int, Reading]]) -> None:
    total = sum(count for count, _ in groups)
    options = [request.again(say("walk_in.so_many", count=total), "many")]
    if len(groups) == 1 and groups[0][1].fields.age is None and total <= 120:
        one = replace(groups[0][1].fields, age=total)
        options.append(Option(say("walk_in.one_aged", age=total), f"walkin at {hospital} {one.spell()}"))
    request.ask(
        say("walk_in.many"), [*options, Option(say("question.no"))], Matter.LINE, "walk-ins", hangs=True
    )
    raise Waiting


def _admit(request: Request, incident: Incident, hospital: str, given: Fields) -> Patient:
    turn = request.turn
    # Numbered across the open incidents, so that a hospital never holds two W1s.
    number = max(i.roll.last_walk_in for i in (incident, *turn.ledger.open.values())) + 1
    while incident.roll.find(f"W{number}"):
        number += 1
    patient = Patient(turn.ledger.last_patient + 1, incident.id, f"W{number}", turn.at, origin=Origin.WALK_IN)
    patient = replace(patient, status=Status.ARRIVED, hospital=hospital, arrived_at=turn.at, unannounced=True)
    patient = amending.described(patient, given)
    save(turn, patient, "walkin")
    return patient
