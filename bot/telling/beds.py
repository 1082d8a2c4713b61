"""What control must hear before the next summary: two changes in a bed figure, and news of the units."""

from bot.capacity import figure
from bot.ledger.beds import BedsReported, BedsWithdrawn
from bot.ledger.patients import Category
from bot.messages import Kind
from bot.region.roles import Role
from bot.telling import alarms, units
from bot.turn import Turn
from prompts import say


def tell_control(turn: Turn) -> None:
    _tell_of_beds(turn)
    units.tell_of_departures(turn)
    units.warn_if_staging_is_low(turn)


def _tell_of_beds(turn: Turn) -> None:
    incidents = turn.ledger.open_incidents()
    if not incidents:
        return
    events = [entry.event for entry in turn.entries]
    reported = {(e.hospital, c) for e in events if isinstance(e, BedsReported) for c in e.figures}
    reported |= {(e.hospital, c) for e in events if isinstance(e, BedsWithdrawn) for c in e.categories}
    touched = (turn.ledger.open.get(entry.incident or 0) for entry in turn.entries)
    incident = next(filter(None, touched), incidents[-1])
    for ward, before in turn.before.left.items():
        hospital, category = ward
        left = figure(turn.ledger, turn.region, *ward).left
        if left is None:
            continue
        if left < 0 and (before is None or before >= 0):
            text = say("beds.over", hospital=hospital, category=category, over=-left)
            alarms.sound(turn, incident, "over_capacity", f"{hospital} {category}", text, roles=[Role.BASE])
        elif left >= 0:
            alarms.silence(turn, incident, "over_capacity", f"{hospital} {category}")
        had_room = before is None or before > 0
        if ward in reported and category is Category.IMMEDIATE and had_room != (left > 0):
            text = say("beds.back" if left > 0 else "beds.out", hospital=hospital, left=left)
            turn.tell(turn.roster.holders([Role.MEDCOMM], incident), Kind.ALERT, text, incident)
