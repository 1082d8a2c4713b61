"""Ambulances that stand in staging while Immediate or Delayed patients wait, where the plan sets a limit."""

from datetime import datetime, timedelta

from bot import phrases, polling
from bot.ledger.incidents import Incident
from bot.ledger.patients import Category
from bot.ledger.scene import Stay, UnitKind
from bot.ledger.state import Ledger
from bot.ledger.vehicles import IdleUnitsChecked
from bot.region.model import Region
from bot.region.roles import Role
from bot.summaries.scene import waiting
from bot.turn import Turn
from prompts import say


def deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    return [due for incident in polling.active(ledger) if (due := _due(region, incident))]


def chase(turn: Turn) -> None:
    minutes = turn.region.plan.ambulances.leave_within or 0
    for incident in polling.active(turn.ledger):
        due = _due(turn.region, incident)
        if due is None or due > turn.now:
            continue
        turn.record(IdleUnitsChecked(incident.id))
        idle = [s.unit for s in _ambulances(incident) if turn.now - s.time_in >= timedelta(minutes=minutes)]
        if patients := waiting(incident, Category.IMMEDIATE, Category.DELAYED):
            text = say("staging.idle", units=phrases.listed(idle, 6), minutes=minutes, patients=patients)
            turn.alert([Role.TRANSPORT], text, incident)


def _due(region: Region, incident: Incident) -> datetime | None:
    """No unit is the cause of two alerts, and no two alerts come closer together than the limit."""
    minutes, checked = region.plan.ambulances.leave_within, incident.scene.idle_checked_at
    if not minutes or incident.medical:
        return None
    limit = timedelta(minutes=minutes)
    times = [stay.time_in + limit for stay in _ambulances(incident)]
    if checked:
        times = [max(time, checked + limit) for time in times if time > checked]
    return min(times, default=None)


def _ambulances(incident: Incident) -> list[Stay]:
    return [stay for stay in incident.scene.staged.values() if stay.kind is not UnitKind.BUS]
