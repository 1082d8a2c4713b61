"""The after-action report, as its template takes it."""

from datetime import timedelta
from math import ceil

from adapters.exports.case import Case
from adapters.exports.pdf.tables import laid_out
from adapters.exports.report import flow, hospitals
from adapters.exports.report.unresolved import unresolved
from bot.ledger.patients import BED_CATEGORIES, Category
from bot.summaries.exceptions import unaccounted
from bot.views import Json
from prompts import say

_SAMPLES = 240
_TICK_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 240, 480)
_HEADINGS = ("report", "unresolved", "patients", "over_time", "load", "polls", "timeline", "contents")
_NOTES = ("all_resolved", "patients_note", "load_note", "polls_note")


def report(case: Case) -> Json:
    incident, plan = case.incident, case.region.plan
    moments = {"opened": incident.opened_at, "cleared": case.cleared_at, "closed": incident.closed_at}
    return {
        "words": {name: say(f"report.{name}") for name in (*_HEADINGS, *_NOTES)},
        "details": case.typed(incident.details),
        "facts": say(
            "report.facts",
            i=incident,
            region=case.region,
            level=plan.label(incident.level),
            by=case.author(incident.opened_by),
            times={name: at and case.clock(at) for name, at in moments.items()},
            due=_records_due(case),
        ),
        "figures": _headline_figures(case),
        "unresolved": unresolved(case),
        "patients": laid_out(case, flow.by_category(case)),
        "chart": _chart(case),
        "loads": _loads(case),
        "polls": laid_out(case, hospitals.response_times(case)),
        "timeline": laid_out(case, flow.timeline(case)),
    }


def _records_due(case: Case) -> str | None:
    hours, closed_at = case.region.plan.paperwork.records_hours, case.incident.closed_at
    return case.date_and_time(closed_at + timedelta(hours=hours)) if hours and closed_at else None


def _headline_figures(case: Case) -> list[Json]:
    immediate, missing = flow.clearance(case, Category.IMMEDIATE), len(unaccounted(case.incident))
    took = flow.duration(immediate.since(case.incident.opened_at))
    waits = [wait for hospital in hospitals.responses(case).values() for wait in hospital.waits]
    answer = flow.duration(hospitals.median_wait(waits), exact=True) if waits else None

    def figure(name: str, value: object, *, alarming: bool = False) -> Json:
        return {"label": say(f"report.figure_{name}"), "value": str(value), "alarming": alarming}

    return [
        figure("patients", len(case.patients)),
        figure("unaccounted", missing, alarming=missing > 0),
        figure("immediate", took or say("report.not_cleared", c=immediate), alarming=immediate.waiting > 0),
        figure("polls", answer or say("report.none")),
    ]


def _chart(case: Case) -> Json:
    start = case.incident.opened_at
    span = max(case.ended_at - start, timedelta(minutes=5))
    census = flow.census(case, [start + span * (step / _SAMPLES) for step in range(_SAMPLES + 1)])

    minutes = span / timedelta(minutes=1)
    gap = next((gap for gap in _TICK_MINUTES if minutes / gap <= 8), ceil(minutes / 8 / 1440) * 1440)
    local = case.local(start)
    first = -(local.hour * 60 + local.minute + local.second / 60) % gap  # So that ticks fall on round times.
    offsets = [first + gap * tick for tick in range(9) if first + gap * tick <= minutes]
    ticks = [
        (offset / minutes, case.clock(start + timedelta(seconds=round(offset * 60)))) for offset in offsets
    ]

    step = _round_step(len(case.patients))
    return {
        "series": [{"label": say(f"report.place_{p}"), "counts": counts} for p, counts in census.items()],
        "ticks": ticks,
        "step": step,
        "top": step * max(ceil(len(case.patients) / step), 1),
    }


def _round_step(most: int) -> int:
    steps = (digit * int(10**power) for power in range(9) for digit in (1, 2, 5))
    return next(step for step in steps if most / step <= 6)


def _loads(case: Case) -> Json:
    loads = hospitals.loads(case)

    def row(load: hospitals.Load) -> Json:
        pairs = [(load.received[category], load.capacity[category]) for category in BED_CATEGORIES]
        pairs.append((load.received.total(), load.total_capacity))
        return {
            "hospital": load.hospital,
            "bar": [(category or "none", load.received[category]) for category in (*Category, None)],
            "capacity": load.total_capacity,
            "pairs": [
                {"text": say("report.of", got=got, beds=beds), "over": beds is not None and got > beds}
                for got, beds in pairs
            ],
            "percent": say("report.percent", percent=load.percent),
            "walk_ins": load.walk_ins,
        }

    columns = ("code", "against_capacity", *BED_CATEGORIES, "total", "load", "walk_ins")
    return {
        "labels": [say(f"column.{key}") for key in columns],
        "scale": max([1, *(max(load.received.total(), load.total_capacity or 0) for load in loads)]),
        "rows": [row(load) for load in loads],
    }
