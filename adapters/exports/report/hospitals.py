"""How the load fell on the hospitals, and how they answered their polls."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from statistics import median

from adapters.exports.case import Case
from adapters.exports.report.flow import duration
from adapters.exports.table import Row, Table, table
from bot.ledger.beds import BedsReported
from bot.ledger.patients import BED_CATEGORIES, Category
from bot.ledger.polls import Polled


@dataclass(frozen=True, slots=True)
class Load:
    hospital: str
    received: Counter[Category | None]
    walk_ins: int
    capacity: dict[Category, int | None]

    @property
    def total_capacity(self) -> int | None:
        known = [beds for beds in self.capacity.values() if beds is not None]
        return sum(known) if known else None

    @property
    def percent(self) -> int | None:
        return round(100 * self.received.total() / self.total_capacity) if self.total_capacity else None


@dataclass
class Responses:
    waits: list[timedelta] = field(default_factory=list)
    silent_since: datetime | None = None
    polls: int = 0


def loads(case: Case) -> list[Load]:
    """The busiest first. A transferred patient counts where they were first taken."""
    trips = [(case.first_trip(patient), patient.category) for patient in case.patients]
    polled, found = responses(case), []
    for code in case.hospitals:
        taken = [(trip, category) for trip, category in trips if trip.hospital == code]
        if taken or code in polled:
            capacity = {category: _capacity(case, code, category) for category in BED_CATEGORIES}
            walk_ins = sum(trip.unannounced for trip, _ in taken)
            found.append(Load(code, Counter(category for _, category in taken), walk_ins, capacity))
    return sorted(found, key=lambda load: -load.received.total())


def _capacity(case: Case, code: str, category: Category) -> int | None:
    """A report says how many more, so those already counted against the plan's figure are added to it."""
    match case.incident.beds.wards.get((code, category), []):
        case [before, first, *_] if first.reported is not None:
            return first.reported + len(before.used) + len(before.walk_ins)
    return case.planned_beds(code)[category]


def responses(case: Case) -> dict[str, Responses]:
    """A wait runs from the first poll of a silence, however often it was repeated."""
    found: dict[str, Responses] = {}
    for entry in case.entries:
        if not case.incident.opened_at <= entry.recorded <= (case.incident.closed_at or case.made_at):
            continue
        if isinstance(entry.event, Polled):
            for code in entry.event.hospitals:
                hospital = found.setdefault(code, Responses())
                hospital.polls += 1
                hospital.silent_since = hospital.silent_since or entry.recorded
        elif isinstance(entry.event, BedsReported):
            asked = found.get(entry.event.hospital)
            if asked and asked.silent_since and entry.at >= asked.silent_since:
                asked.waits.append(entry.at - asked.silent_since)
                asked.silent_since = None
    return found


def response_times(case: Case) -> Table:
    def row(code: str, hospital: Responses) -> Row:
        waits = hospital.waits
        spans = [waits[0], median_wait(waits), max(waits)] if waits else [None] * 3
        times = [duration(span, exact=True) for span in spans]
        return [code, hospital.polls, len(waits), *times, hospital.silent_since]

    rows = (row(code, hospital) for code, hospital in responses(case).items())
    return table("code polls answers first_answer median slowest silent_since", rows)


def median_wait(waits: list[timedelta]) -> timedelta:
    return timedelta(seconds=median(wait.total_seconds() for wait in waits))
