"""How patients moved, and how fast."""

from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import median

from adapters.exports.case import Case
from adapters.exports.forms import cells
from adapters.exports.narrative import TURNING_POINTS, describe
from adapters.exports.table import Row, Table, table
from bot.ledger.beds import BedsReported
from bot.ledger.patients import BED_CATEGORIES, Category, Patient, Status
from prompts import say

PLACES = ("arrived", "en_route", "on_scene", "stayed")  # From the bottom of the chart.


@dataclass(frozen=True, slots=True)
class Clearance:
    patients: int
    waiting: int
    last_left_at: datetime | None
    median_wait: timedelta | None  # From the tag to the departure.

    @property
    def cleared_at(self) -> datetime | None:
        return None if self.waiting else self.last_left_at

    def since(self, start: datetime) -> timedelta | None:
        return self.cleared_at - start if self.cleared_at else None


def clearance(case: Case, category: Category) -> Clearance:
    trips = [case.first_trip(patient) for patient in cells.from_scene(case) if patient.category is category]
    gone = [(trip, at) for trip in trips if (at := cells.left_scene_at(trip))]
    # A patient first entered at departure has no wait on record, only a wait of nothing.
    waits = [(at - trip.tagged_at).total_seconds() for trip, at in gone if at > trip.tagged_at]
    typical = timedelta(seconds=median(waits)) if waits else None
    return Clearance(len(trips), len(trips) - len(gone), max((at for _, at in gone), default=None), typical)


def by_category(case: Case) -> Table:
    def row(label: str, patients: list[Patient]) -> list[str | int]:
        statuses = Counter(patient.status for patient in patients)
        waiting = statuses[Status.ON_SCENE] + statuses[Status.ASSIGNED]
        gone = [statuses[status] for status in (Status.EN_ROUTE, Status.ARRIVED, Status.RELEASED)]
        return [label, len(patients), waiting, *gone]

    rows: list[Row] = []
    for category in (*Category, None):
        patients = [patient for patient in case.patients if patient.category is category]
        counts = row(category or say("paperwork.no_category"), patients)
        if category in BED_CATEGORIES:
            clear = clearance(case, category)
            rows.append(
                [*counts, duration(clear.median_wait), duration(clear.since(case.incident.opened_at))]
            )
        elif patients:
            rows.append([*counts, None, None])
    total = [*row(say("paperwork.total"), case.patients), None, None]
    return table(
        "category total not_left en_route at_hospital released median_wait cleared_after", rows, total
    )


def census(case: Case, times: list[datetime]) -> dict[str, list[int]]:
    """How many patients were in each place at each time."""
    entered: dict[str, list[datetime]] = {place: [] for place in PLACES}
    left: dict[str, list[datetime]] = {place: [] for place in PLACES}
    for patient in case.patients:
        moves = _moves(case.first_trip(patient))
        for number, (at, place) in enumerate(moves):
            entered[place].append(at)
            if number:
                left[moves[number - 1][1]].append(at)
    for moments in (*entered.values(), *left.values()):
        moments.sort()
    return {
        place: [bisect_right(entered[place], time) - bisect_right(left[place], time) for time in times]
        for place in PLACES
    }


def _moves(trip: Patient) -> list[tuple[datetime, str]]:
    """A departure that was entered late may be earlier than the tag, so times are only allowed forward."""
    steps = [
        (trip.tagged_at, "stayed" if cells.in_morgue(trip) else "on_scene"),
        (trip.departed_at if trip.status in (Status.EN_ROUTE, Status.ARRIVED) else None, "en_route"),
        (trip.arrived_at, "arrived"),
        (trip.released_at, "stayed"),
    ]
    known = [(at, place) for at, place in steps if at]
    return [(min(at for at, _ in known[number:]), place) for number, (_, place) in enumerate(known)]


def timeline(case: Case) -> Table:
    lines: list[tuple[datetime, str, str | None]] = []
    for entry in case.own_entries:
        event = entry.event
        full = isinstance(event, BedsReported) and len(event.figures) > 1 and not any(event.figures.values())
        if (full or isinstance(event, TURNING_POINTS)) and (text := describe(case, event)):
            lines.append((entry.at, text, case.author(entry.author)))
    lines += [(at, say(f"report.{name}"), None) for name, at in _milestones(case).items() if at]
    return table("time event by", sorted(lines, key=lambda line: line[0]))


def _milestones(case: Case) -> dict[str, datetime | None]:
    trips = [case.first_trip(patient) for patient in case.patients]
    departures = [trip.departed_at for trip in trips if trip.departed_at]
    arrivals = [trip.arrived_at for trip in trips if trip.arrived_at]
    return {
        "first_tag": min((patient.tagged_at for patient in cells.from_scene(case)), default=None),
        "first_departure": min(departures, default=None),
        "first_arrival": min(arrivals, default=None),
        "immediate_cleared": clearance(case, Category.IMMEDIATE).cleared_at,
        "last_departure": max(departures) if len(departures) > 1 else None,
        "last_arrival": max(arrivals) if len(arrivals) > 1 else None,
    }


def duration(span: timedelta | None, *, exact: bool = False) -> str | None:
    if span is None:
        return None
    return say("report.duration", seconds=max(round(span.total_seconds()), 0), exact=exact)
