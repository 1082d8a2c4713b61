"""What stands between patients and beds, and what has become of those who reached one."""

from collections import Counter

from bot.ledger.hospitals import Disposition
from bot.ledger.incidents import Incident, Phase
from bot.region.roles import COMMAND, CONTROL, Role, Roles
from bot.turn import Turn
from prompts import say


def lines(turn: Turn, incident: Incident, roles: Roles) -> list[str]:
    closed = incident.status is Phase.CLOSED
    found = [] if closed else [say("summary.conditions", i=incident)]
    if roles & (CONTROL | COMMAND) and not closed:
        found += [diversion_line(turn, incident, code) for code in incident.diversions.on]
    if roles & {Role.DUTY, Role.BASE}:
        found += [_outcomes(incident), _paperwork(turn, incident) if closed else ""]
    return [line for line in found if line]


def diversion_line(turn: Turn, incident: Incident, code: str) -> str:
    diversion = incident.diversions.on[code]
    return say(
        "diversion.standing",
        hospital=code,
        reason=diversion.reason,
        by=turn.roster.name(diversion.author),
        time=turn.clock(diversion.at),
    )


def _outcomes(incident: Incident) -> str:
    outcomes = incident.hospitals.outcomes
    counts = Counter(outcome.disposition for id, outcome in outcomes.items() if id in incident.roll.all)
    return say("summary.outcomes", counts={d: counts[d] for d in Disposition if counts[d]}) if counts else ""


def _paperwork(turn: Turn, incident: Incident) -> str:
    due = turn.region.plan.paperwork
    return say(
        "summary.paperwork",
        base=turn.region.plan.base,
        records=due.records_hours if incident.roll.all else None,
        review=due.transfer_review_hours if incident.hospitals.transfers else None,
    )
