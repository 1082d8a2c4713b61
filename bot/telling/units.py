"""What some plans want said at once about the units: each departure, and staging running low."""

from collections import Counter
from datetime import timedelta

from bot import phrases
from bot.ledger.incidents import Incident
from bot.ledger.patients import Category, Patient, Status
from bot.ledger.scene import StaySet, UnitKind
from bot.ledger.vehicles import StagingWarned
from bot.messages import Kind, Outgoing, Priority
from bot.plan_rules import is_bus
from bot.region.roles import Role
from bot.telling import alarms
from bot.turn import Turn
from prompts import say

_ONE_TRIP = timedelta(minutes=10)  # Patients loaded further apart than this rode separately.


def tell_of_departures(turn: Turn) -> None:
    wanted = turn.region.plan.tell_base
    if "departure" not in wanted and "vehicle" not in wanted:
        return
    loads: dict[tuple[int, str | None, str | None], list[Patient]] = {}
    for id, before in turn.before.patients.items():
        after = turn.ledger.patients[id]
        if _on_the_road(after) and not (
            before and _on_the_road(before) and before.hospital == after.hospital
        ):
            loads.setdefault((after.incident, after.unit, after.hospital), []).append(after)
    for patients in loads.values():
        incident = turn.ledger.incidents[patients[0].incident]
        if "vehicle" in wanted and patients[0].unit:
            text = _vehicle(turn, incident, patients[0].unit, patients[0])
        else:
            text = say("staging.departed", records=[phrases.record(turn, patient) for patient in patients])
        turn.tell(turn.roster.holders([Role.BASE], incident), Kind.NOTICE, text, incident)


def _on_the_road(patient: Patient) -> bool:
    return patient.inbound and patient.status is Status.EN_ROUTE


def _vehicle(turn: Turn, incident: Incident, unit: str, latest: Patient) -> str:
    """Everyone aboard, so that a second patient's line does not read as a second vehicle."""
    since = (latest.departed_at or turn.at) - _ONE_TRIP
    bound_there = (patient for patient in incident.roll.aboard(unit) if patient.hospital == latest.hospital)
    aboard = [patient for patient in bound_there if (patient.departed_at or turn.at) > since]
    adult_at = turn.region.plan.names.child_under_age
    ages = [patient.age for patient in aboard if patient.age is not None]
    children = sum(age < adult_at for age in ages)
    categories = Counter(patient.category for patient in aboard)
    stay = incident.scene.latest_stay(unit)
    flies = latest.air or (stay is not None and stay.kind is UnitKind.AIR)
    return say(
        "staging.vehicle",
        p=latest,
        mode="air" if flies else "bus" if is_bus(incident, unit) else "ground",
        agency=stay.agency if stay else None,
        time=turn.clock(latest.departed_at),
        adults=len(ages) - children,
        children=children,
        ageless=len(aboard) - len(ages),
        figures={category: categories[category] for category in Category if categories[category]},
        tags=phrases.tags(aboard, 4),
    )


def warn_if_staging_is_low(turn: Turn) -> None:
    """Once, when a unit leaves. Staging that is only beginning to fill is not low."""
    limits = turn.region.plan.ambulances.warn_at
    stays = [entry.event for entry in turn.entries if isinstance(entry.event, StaySet)]
    for id in dict.fromkeys(event.incident for event in stays if limits):
        incident = turn.ledger.incidents[id]
        left = {kind: incident.scene.available(kind) for kind in limits}
        low = all(left[kind] <= limit for kind, limit in limits.items())
        gone = any(e.incident == id and e.stay and e.stay.time_out and e.stay.kind in limits for e in stays)
        if low and gone and not incident.scene.warned_low:
            turn.record(StagingWarned(id, low=True))
            text = say("staging.low", left=left)
            alarms.sound(turn, incident, "staging", incident.name, text, roles=[Role.TRANSPORT])
            # A sender is left out of every alert, but has not been told this by the read-back.
            for person in turn.roster.people([Role.TRANSPORT], incident):
                if person.id == turn.author:
                    route = turn.roster.route(person)
                    turn.send(Outgoing(person.id, route, Kind.ALERT, text, Priority.URGENT, incident=id))
        elif not low and incident.scene.warned_low:
            turn.record(StagingWarned(id, low=False))
            alarms.silence(turn, incident, "staging", incident.name)
