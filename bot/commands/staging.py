"""`stage`, `unstage` and `units`: the staging log."""

from dataclasses import replace

from bot import phrases
from bot.commands.declaration import command
from bot.commands.incidents import level
from bot.commands.lookup import bad_line, incident_of, need_end
from bot.commands.notes import BEFORE_DECLARATION, past_time
from bot.language.numbers import Clock
from bot.language.units import Batch, kind_by_name, read_batches
from bot.ledger.incidents import Incident
from bot.ledger.scene import Stay, StaySet, UnitKind
from bot.ledger.vehicles import LoadOpened
from bot.levels import raise_level
from bot.region.roles import POSITIONS, Role
from bot.request import Refused, Request
from bot.summaries.scene import units_to_order
from prompts import say

_STAGING = frozenset({Role.STAGING})


@command(
    "stage",
    aliases=("staged", "staging"),
    roles=POSITIONS,
    examples={Role.STAGING: ("stage M14 als AMR", "stage BUS1 bus", "stage AIR8 air")},
    basic_for=_STAGING,
)
def stage(request: Request) -> None:
    if _names_a_level(request):
        level(replace(request, keyword="level"))
        return
    batches = _batches(request)
    incident = incident_of(request)
    for batch in batches:
        for unit in batch.units:
            _time_in(request, incident, unit, batch)
    raise_level(request.turn, incident)


def _names_a_level(request: Request) -> bool:
    """Some plans say "Stage 2" where others say "Level II"."""
    typed = ["stage", *request.cursor.words()]
    return any(each.label.lower().split() == typed for each in request.turn.region.plan.levels)


def _batches(request: Request) -> list[Batch]:
    batches = read_batches(request.cursor.fork())
    if batches is None:
        raise bad_line(request, "a unit that is there now")
    return batches


def _time_in(request: Request, incident: Incident, unit: str, batch: Batch) -> None:
    """A unit that returns is what it was, and one that never left is only corrected."""
    turn, scene = request.turn, incident.scene
    last, present = scene.latest_stay(unit), scene.staged.get(unit)
    earliest = last.time_out if last and last.time_out else incident.opened_at - BEFORE_DECLARATION
    time = past_time(turn, batch.at, earliest)
    if time is None:
        request.refuse(say("staging.impossible_time", unit=unit, time=batch.at, leaving=False))
        return
    stay = Stay(
        number=present.number if present else scene.last_stay + 1,
        unit=unit,
        kind=batch.kind or (last.kind if last else None) or kind_by_name(unit),
        agency=" ".join(batch.agency) or (last.agency if last else None),
        time_in=present.time_in if present and not batch.at else time,
    )
    if stay != present:
        turn.record(StaySet(incident.id, unit, stay.number, stay))
    back = last is not None and present is None
    if back and unit in scene.bus_answers:
        turn.record(LoadOpened(incident.id, unit, open=False))
    aboard = [patient for patient in incident.roll.aboard(unit) if patient.departed_at]
    request.reply(
        say("staging.staged", stay=stay, time=turn.clock(stay.time_in), back=back, again=bool(present)),
        say("staging.undelivered", unit=unit, tags=phrases.tags(aboard, 5)) if aboard else None,
    )


@command("unstage", roles=POSITIONS, examples={Role.STAGING: ("unstage M14",)}, basic_for=_STAGING)
def unstage(request: Request) -> None:
    batches = _batches(request)
    if words := [word for batch in batches for word in batch.agency]:
        raise Refused(say("staging.unread", typed=phrases.quote(" ".join(words))))
    incident = incident_of(request)
    for batch in batches:
        for unit in batch.units:
            _time_out(request, incident, unit, batch.at)


def _time_out(request: Request, incident: Incident, unit: str, clock: Clock | None) -> None:
    turn, stay = request.turn, incident.scene.latest_stay(unit)
    if stay is None or stay.time_out:
        request.refuse(say("staging.not_staged", unit=unit, time=turn.clock(stay.time_out) if stay else None))
    elif (time := past_time(turn, clock, stay.time_in)) is None:
        request.refuse(say("staging.impossible_time", unit=unit, time=clock, leaving=True))
    else:
        turn.record(StaySet(incident.id, unit, stay.number, replace(stay, time_out=time)))
        request.reply(say("staging.out", unit=unit, time=turn.clock(time)))


@command("units", roles=POSITIONS, examples={Role.STAGING: ("units",)}, needs_more=False, basic_for=_STAGING)
def units(request: Request) -> None:
    request.cursor.skip_all(("?", "in", "staging", "staged", "available", "left"))
    need_end(request)
    incident = incident_of(request)
    scene = incident.scene
    waiting = sorted(scene.staged.values(), key=lambda stay: stay.time_in)
    by_kind = {kind: [stay.unit for stay in waiting if stay.kind is kind] for kind in (*UnitKind, None)}
    out = dict.fromkeys(stay.unit for stay in scene.stays.values() if stay.unit not in scene.staged)
    request.reply(
        say(
            "staging.units",
            staged={kind: names for kind, names in by_kind.items() if names},
            out=phrases.listed(list(out)),
            order=units_to_order(request.turn, incident),
        )
    )
