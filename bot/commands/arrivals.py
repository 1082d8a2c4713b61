"""`arrived`: the hospital's word that a patient got there."""

from contextlib import suppress
from dataclasses import replace
from datetime import datetime, timedelta

from bot import phrases
from bot.commands import amending
from bot.commands.declaration import command
from bot.commands.lookup import (
    ask_which,
    bad_line,
    candidates,
    context,
    incident_of,
    is_known,
    near_tags,
    open_incidents,
    visible_incidents,
)
from bot.commands.remarks import pass_to_base
from bot.language.arrival import Arrival, read_arrival
from bot.language.fields import Fields
from bot.language.patient_line import read_fields
from bot.language.tags import looks_like_unit
from bot.language.tokens import Cursor
from bot.ledger.incidents import Incident
from bot.ledger.patients import Origin, Patient, Status
from bot.ledger.questions import Matter, Option
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request, Waiting
from bot.saving import save
from bot.trips import latest_trip
from prompts import say

CONFIRMERS = CONTROL | {Role.HOSPITAL, Role.CREW, Role.RADIO}


def read(request: Request) -> Arrival:
    return read_arrival(Cursor(request.line), request.turn.directory(), lambda name: is_known(request, name))


def _is_complete(request: Request) -> bool:
    arrival = read(request)
    return bool(arrival.names or arrival.units) and not arrival.doubtful and not arrival.remark


@command(
    "arrived",
    aliases=("arrive", "arrival"),
    roles=CONFIRMERS,
    examples={
        Role.HOSPITAL: ("arrived 4821", "4821 here", "arrived M12"),
        Role.MEDCOMM: ("arrived 4821 at VCMC",),
        Role.CREW: ("arrived 4821",),
    },
    basic_for=frozenset({Role.HOSPITAL, Role.CREW, Role.RADIO}),
    plainly_meant=_is_complete,
)
def arrived(request: Request) -> None:
    arrival = read(request)
    if arrival.doubtful:
        raise Refused(say("arrival.not_confirmed", passed=pass_to_base(request, request.line)))
    if not arrival.names and not arrival.units:
        raise bad_line(request, "tag")
    seen = _seen(request, arrival)
    describes_stranger = bool(seen.given()) and not is_known(request, arrival.names[0])
    hospital, at = _hospital(request, arrival), _time(request, arrival)
    if (arrival.unsure and not seen.given()) or _limits_unit(request, arrival):
        _ask_whether(request, arrival, hospital)
    for name in [request.pins.tag] if request.pins.tag else dict.fromkeys(arrival.names + arrival.units):
        with suppress(Waiting):
            _confirm(request, name, hospital, at, seen, as_unit=name in arrival.units)
    if arrival.remark and not describes_stranger and not request.pins.tag:
        passed = pass_to_base(request, request.line)
        request.add_to_reply(say("arrival.remark", remark=phrases.quote(arrival.remark), passed=passed))


def _limits_unit(request: Request, arrival: Arrival) -> bool:
    """`M12 here, 4822 stayed behind` must not confirm everyone aboard."""
    names = [*arrival.names, *arrival.units]
    by_unit = any(i.roll.knows_unit(name) for i in visible_incidents(request) for name in names)
    tags = (token.word.upper() for token in Cursor(arrival.remark).tokens if len(token.word) > 2)
    return by_unit and any(is_known(request, tag) for tag in tags)


def _ask_whether(request: Request, arrival: Arrival, hospital: str | None) -> None:
    names = [*arrival.names, *(f"unit {unit}" for unit in arrival.units)]
    place = f" at {hospital}" if hospital else ""
    choices = dict.fromkeys([names[0], ", ".join(names)])
    options = [Option(say("arrival.these", names=each), f"arrived {each}{place}") for each in choices]
    passed = pass_to_base(request, request.line) if request.own_hospital else ""
    text = say("arrival.unsure", remark=phrases.quote(arrival.remark), passed=passed)
    request.ask(text, [*options, Option(say("arrival.not_yet"))], Matter.OTHER, names[0])
    raise Waiting


def _hospital(request: Request, arrival: Arrival) -> str | None:
    own = request.own_hospital
    if request.only_hospital and set(arrival.hospitals) - {own}:
        raise Refused(say("arrival.own_only", hospital=own, passed=pass_to_base(request, request.line)))
    unknown = arrival.unknown_hospital
    if len(arrival.hospitals) > 1 or (unknown and not own):
        codes = arrival.hospitals or request.turn.directory().near(unknown)
        names = " ".join(arrival.names or [f"unit {unit}" for unit in arrival.units])
        options = [Option(code, f"arrived {names} at {code}") for code in codes]
        typed = phrases.quote(unknown or " / ".join(codes))
        request.ask(say("line.which_hospital", typed=typed, codes=[]), options, Matter.OTHER, names)
        raise Waiting
    return arrival.hospitals[0] if arrival.hospitals else own


def _time(request: Request, arrival: Arrival) -> datetime:
    turn = request.turn
    at = amending.moment(turn, arrival.at) if arrival.at else turn.at
    if at > turn.at + timedelta(minutes=2):
        raise Refused(say("arrival.future", time=str(arrival.at)))
    return min(at, turn.at)


def _seen(request: Request, arrival: Arrival) -> Fields:
    """`arrived 4899 D F 40` describes the patient, of whom nothing else may be known."""
    if len(arrival.names) != 1 or not arrival.remark:
        return Fields()
    reading = read_fields(Cursor(arrival.remark), context(request))
    plain = reading.opens_with_field and not reading.doubts and not reading.fields.trip().given()
    plain &= bool(reading.fields.sex or not reading.fields.injuries)
    return reading.fields if plain else Fields()


def _confirm(
    request: Request, name: str, hospital: str | None, at: datetime, seen: Fields, *, as_unit: bool
) -> None:
    incident = _incident(request, name, hospital)
    found = [] if as_unit or request.sure("another") else candidates(request, incident, name)
    expected = [p for p in found if p.hospital == hospital]
    if len(found) > 1 and len(expected) == 1 and (expected[0].inbound or not any(p.inbound for p in found)):
        found = expected
    if len(found) > 1:
        ask_which(request, name, found)
    elif found:
        _arrive(request, found[0], hospital, at)
    elif as_unit or incident.roll.knows_unit(name.replace("-", "")):
        for patient in _aboard(request, incident, name.replace("-", ""), hospital):
            _arrive(request, patient, hospital, at)
    else:
        _unmatched(request, incident, name, hospital, at, seen)


def _incident(request: Request, name: str, hospital: str | None) -> Incident:
    """Of two incidents with the same tag, the hospital means the one that it is waiting on."""
    expecting = [
        incident
        for incident in visible_incidents(request)
        if any(p.inbound and p.hospital == hospital for p in incident.roll.find(name))
    ]
    if len(expecting) == 1 and not request.pins.incident:
        return request.concerns(expecting[0])
    # A tag or a unit from a closed incident, long since arrived, is now someone else's.
    late = bool(expecting) or not open_incidents(request) or _outstanding(request, name)
    return incident_of(request, [name], late=late, hangs=True)


def _outstanding(request: Request, name: str) -> bool:
    closed = [incident.roll for incident in visible_incidents(request) if incident.closed_at]
    return any(p.inbound or p.on_scene for roll in closed for p in (*roll.find(name), *roll.carried_by(name)))


def _aboard(request: Request, incident: Incident, unit: str, hospital: str | None) -> list[Patient]:
    trip, earlier = latest_trip(p for p in incident.roll.carried_by(unit) if hospital in (None, p.hospital))
    if not trip:
        request.refuse(say("arrival.unit_unknown", unit=unit, hospital=hospital))
    elif len({patient.hospital for patient in trip if patient.inbound}) > 1:
        request.refuse(say("arrival.unit_where", unit=unit, hospital=trip[0].hospital))
        return []
    elif unconfirmed := [patient for patient in earlier if patient.inbound]:
        request.reply(say("arrival.earlier_trip", tags=phrases.tags(unconfirmed), unit=unit))
    return trip


def _arrive(request: Request, patient: Patient, hospital: str | None, at: datetime) -> None:
    turn, hospital = request.turn, hospital or patient.hospital
    if hospital is None:
        request.refuse(say("arrival.where", tag=patient.label))
        return
    if patient.status is Status.ARRIVED and patient.hospital == hospital:
        request.reply(
            say("patient.already"),
            say(
                "arrival.recorded",
                p=patient,
                who=phrases.who(patient),
                time=turn.clock(patient.arrived_at),
                surprise=False,
            ),
        )
        return
    if patient.status is Status.ARRIVED and not request.sure("same"):
        # Two hospitals claim one tag, and either may have the patient.
        options = [
            request.again(say("patient.same"), "same", tag=patient.label, patient=patient.id),
            request.again(say("patient.another"), "another", tag=patient.label, patient=None),
        ]
        text = say("arrival.twice", tag=patient.label)
        request.ask(text, options, Matter.IDENTITY, patient.label, patient=patient.id, hangs=True)
        turn.alert(
            [Role.MEDCOMM],
            say("arrival.twice_alert", p=patient, hospital=hospital),
            turn.ledger.incidents[patient.incident],
        )
        return
    unannounced = patient.unannounced or patient.hospital is None
    after = replace(patient, status=Status.ARRIVED, hospital=hospital, arrived_at=at, unannounced=unannounced)
    save(turn, after, "arrived")
    surprise = hospital != patient.hospital
    request.reply(
        say("arrival.recorded", p=after, who=phrases.who(after), time=turn.clock(at), surprise=surprise)
    )


def _unmatched(
    request: Request, incident: Incident, tag: str, hospital: str | None, at: datetime, seen: Fields
) -> None:
    turn = request.turn
    if hospital is None:
        request.refuse(say("arrival.where", tag=tag))
        return
    if looks_like_unit(tag) and not tag.startswith("W") and not request.sure("tag"):
        options = [request.again(say("arrival.is_tag"), "tag", tag=tag), Option(say("arrival.is_unit"))]
        request.ask(
            say("arrival.unit_or_tag", name=tag, hospital=hospital), options, Matter.LINE, tag, hangs=True
        )
        return
    twin = max((p.twin + 1 for p in incident.roll.find(tag) if p.tag == tag), default=0)
    patient = Patient(turn.ledger.last_patient + 1, incident.id, tag, at, twin, origin=Origin.UNMATCHED)
    patient = replace(patient, status=Status.ARRIVED, hospital=hospital, arrived_at=at, unannounced=True)
    patient = amending.described(patient, seen)
    save(turn, patient, "arrived")
    close = near_tags(tag, incident.roll.inbound(hospital))[:3]
    who = phrases.who(patient) if seen.given() else patient.label
    request.reply(say("arrival.unmatched", p=patient, who=who, close=[p.label for p in close]))
