"""`send`, `depart` and `divert`: patients who are already tagged, and where they go."""

from dataclasses import replace

from bot import phrases
from bot.commands import amending, read_back, transfers
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, context, each_patient, incident_of, read_tags
from bot.commands.tagging import TAGGERS, tag
from bot.language import words
from bot.language.fields import Doubt, Fields, Reading
from bot.language.patient_line import read_fields
from bot.language.tags import read_unit
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient, Status
from bot.ledger.questions import Matter, Option, Pins
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request, Waiting
from bot.saving import save
from bot.trips import latest_trip
from prompts import say


def _is_complete(request: Request) -> bool:
    ahead = replace(request, cursor=request.cursor.fork())
    tags = read_tags(ahead)
    reading = read_fields(ahead.cursor, context(request))
    named = reading.fields.hospital or any(doubt.choices for doubt in reading.doubts)
    return bool(tags and named and (reading.opens_with_field or len(tags[0]) > 2))


@command(
    "send",
    roles=TAGGERS,
    examples={Role.MEDCOMM: ("send 4822 4823 to VCMC unit M12 eta 10",)},
    basic_for=frozenset({Role.MEDCOMM, Role.TRANSPORT}),
    plainly_meant=_is_complete,
)
def send(request: Request) -> None:
    _move(request)


@command(
    "depart",
    aliases=("departed", "departing"),
    roles=CONTROL | {Role.CREW, Role.RADIO, Role.HOSPITAL},
    examples={Role.TRANSPORT: ("depart 4823 unit M4",), Role.HOSPITAL: ("depart 4821 unit M4",)},
    basic_for=frozenset({Role.TRANSPORT, Role.CREW}),
)
def depart(request: Request) -> None:
    if request.only_hospital:
        transfers.depart(request)
    else:
        _move(request)


@command(
    "divert",
    roles=TAGGERS,
    examples={Role.BASE: ("divert 4821 to LRHMC", "divert M12 to LRHMC")},
    basic_for=frozenset({Role.BASE}),
)
def divert(request: Request) -> None:
    _move(request)


def _move(request: Request) -> None:
    start = request.cursor.fork()
    names = _read_names(request)
    incident = incident_of(request, names, hangs=True)
    reading = amending.with_possible_times(
        request.turn, read_fields(request.cursor, context(request, incident))
    )
    given = reading.fields
    if (
        request.keyword == "send"
        and len(names) == 1
        and (given.category or given.sex or given.age is not None)
    ):
        start.skip("tag", "patient", "pt")
        tag(replace(request, cursor=start, keyword="tag"))
        return
    if request.keyword != "depart" and not given.hospital and not reading.doubts:
        raise Refused(say("transport.where_to", keyword=request.keyword, tags=" ".join(names)))
    patients = _patients(request, incident, names)
    _settle_doubts(request, patients, reading)
    moved = [after for patient in patients if (after := _move_one(request, patient, given.trip()))]
    request.add_to_reply(*read_back.warnings(request, incident, moved))


def _read_names(request: Request) -> list[str]:
    cursor = request.cursor
    if cursor.skip("unit") or cursor.peek().word in words.UNIT_KINDS or cursor.peek().word == "m":
        names = [unit] if (unit := read_unit(cursor, numbered=False)) else []
    else:
        names = read_tags(request)
    if not names:
        raise bad_line(request, "tag")
    return names


def _patients(request: Request, incident: Incident, names: list[str]) -> list[Patient]:
    """A unit stands for the patients aboard it."""
    roll, unit = incident.roll, names[0]
    if len(names) > 1 or not roll.knows_unit(unit) or request.pins.patient or roll.find(unit):
        return list(each_patient(request, incident, names))
    aboard = [p for p in roll.carried_by(unit) if p.inbound or p.on_scene]
    if not aboard:
        raise Refused(say("transport.unit_empty", unit=unit))
    hospitals, (_, earlier) = roll.bound_for(unit), latest_trip(aboard)
    if request.keyword == "divert" and (len(hospitals) > 1 or earlier):
        # Some of them may have been dropped off on an earlier trip, and never confirmed.
        text = say("transport.all_aboard", unit=unit, tags=phrases.tags(aboard), hospitals=hospitals)
        request.confirm(text, say("transport.all_of_them"), "aboard", Matter.LINE, unit, hangs=True)
    return sorted(aboard, key=lambda patient: patient.id)


def _settle_doubts(request: Request, patients: list[Patient], reading: Reading) -> None:
    """Nothing moves while any word of the line is in doubt."""
    given, trip = reading.fields, reading.fields.trip()
    stray = replace(given, **dict.fromkeys(trip.given()))
    doubts = [*reading.doubts, *([Doubt(Matter.OTHER, phrases.fields(stray))] if stray.given() else [])]
    if not patients or not doubts:
        return
    doubt = min(doubts, key=lambda doubt: doubt.matter is not Matter.HOSPITAL)
    if doubt.matter not in (Matter.HOSPITAL, Matter.UNIT):
        doubt = Doubt(Matter.OTHER, doubt.typed)
    choices = [replace(trip, **c.trip().given()) for c in doubt.choices if c.trip().given()]  # type: ignore[arg-type]
    if doubt.matter is not Matter.HOSPITAL and not choices and (trip.hospital or request.keyword == "depart"):
        choices = [trip]
    labels = " ".join(patient.label for patient in patients)
    first = patients[0]
    pins = Pins(first.incident, first.label, first.id) if len(patients) == 1 else Pins(first.incident)
    options = [
        Option(
            f"{request.keyword} {phrases.fields(choice)}".strip(),
            f"{request.keyword} {labels} {choice.spell()}",
            pins,
        )
        for choice in choices
    ]
    unread = " / ".join(dict.fromkeys(each.typed for each in doubts))
    text = say(
        "transport.doubt",
        tags=labels,
        typed=phrases.quote(unread),
        matter=doubt.matter,
        choices=bool(options),
    )
    options += [Option(say("question.neither", count=len(options)))] if options else []
    request.ask(text, options, Matter.HOSPITAL, labels, patient=patients[0].id, hangs=True)
    raise Waiting


def _move_one(request: Request, patient: Patient, trip: Fields) -> Patient | None:
    """Returns the patient if the line changed them."""
    turn = request.turn
    changes_hospital = trip.hospital not in (None, patient.hospital)
    if changes_hospital and turn.ledger.incidents[patient.incident].holds(patient):
        return _send_on(request, patient, trip)
    if patient.status is Status.ARRIVED and changes_hospital:
        request.refuse(say("transport.has_arrived", record=phrases.record(turn, patient), p=patient))
    elif changes_hospital and not request.may(read_back.PICKS_DESTINATIONS):
        request.reply(f"{patient.label}:", read_back.seek_approval(request, patient, trip))
    elif changes_hospital and patient.hospital and request.keyword != "divert":
        _ask_to_divert(request, patient, trip)
    elif not (trip.hospital or patient.hospital):
        text = say("transport.no_destination", tag=patient.label, unit=trip.unit)
        request.ask(text, [], Matter.HOSPITAL, patient.label, patient=patient.id, hangs=True)
    else:
        after = amending.travelling(
            turn, amending.matched(patient), trip, departs=request.keyword == "depart"
        )
        if amending.repeats(patient, after, trip):
            request.reply(
                say("patient.already"), say("patient.read_back", record=phrases.record(turn, patient), was="")
            )
            return None
        save(turn, after, request.keyword)
        request.reply(
            say("patient.read_back", record=phrases.record(turn, after), was=phrases.was(patient, after))
        )
        return after
    return None


def _send_on(request: Request, patient: Patient, trip: Fields) -> Patient | None:
    """From a field treatment site, now that a hospital has been found."""
    turn = request.turn
    if not request.may(read_back.PICKS_DESTINATIONS):
        request.reply(f"{patient.label}:", read_back.seek_approval(request, patient, trip))
        return None
    after = amending.travelling(turn, amending.sent_on(patient), trip, departs=request.keyword == "depart")
    save(turn, after, request.keyword)
    request.reply(say("patient.read_back", record=phrases.record(turn, after), was=""))
    return after


def _ask_to_divert(request: Request, patient: Patient, trip: Fields) -> None:
    """A second destination is as likely a mistyped tag as a change of plan."""
    pins = Pins(patient.incident, patient.label, patient.id)
    options = [
        Option(
            say("transport.divert_to", hospital=trip.hospital), f"divert {patient.label} {trip.spell()}", pins
        ),
        Option(say("question.no")),
    ]
    text = say("transport.already_bound", record=phrases.record(request.turn, patient))
    request.ask(text, options, Matter.HOSPITAL, patient.label, patient=patient.id, hangs=True)
