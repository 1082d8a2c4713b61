"""Patients by category and place, and each hospital's load."""

from collections import Counter

from bot.capacity import figures
from bot.ledger.incidents import Incident
from bot.ledger.patients import BED_CATEGORIES, Category, Status
from bot.levels import patient_count
from bot.summaries.layout import table as lay_out
from bot.turn import Turn
from prompts import say

_PLACES = (Status.ON_SCENE, Status.EN_ROUTE, Status.ARRIVED, Status.RELEASED)


def by_category(incident: Incident) -> dict[Category | None, Counter[Status]]:
    """A patient who is assigned has not left, and counts as on scene."""
    places: dict[Category | None, Counter[Status]] = {category: Counter() for category in (*Category, None)}
    for (category, status), count in incident.roll.counts.items():
        places[category][Status.ON_SCENE if status is Status.ASSIGNED else status] += count
    return {category: counts for category, counts in places.items() if counts}


def brief(incident: Incident) -> str:
    places = sum(by_category(incident).values(), Counter[Status]())
    return say(
        "summary.brief", total=places.total(), estimate=patient_count(incident), places=_places(places)
    )


def lines(incident: Incident) -> list[str]:
    rows = by_category(incident).items()
    return [
        say("summary.brief", total=len(incident.roll.all), estimate=patient_count(incident), places=""),
        *(say("summary.category", category=c, total=p.total(), places=_places(p)) for c, p in rows),
    ]


def _places(counts: Counter[Status]) -> str:
    return ", ".join(
        say("summary.place", status=place, count=counts[place]) for place in _PLACES if counts[place]
    )


def table(incident: Incident) -> str:
    rows = by_category(incident)
    everyone = sum(rows.values(), Counter[Status]())
    places = _PLACES if everyone[Status.RELEASED] else _PLACES[:-1]
    named = {say("summary.category_name", category=c): counts for c, counts in rows.items()}
    named[say("summary.total")] = everyone
    return lay_out(
        say("summary.totals_heading", released=len(places) == len(_PLACES)),
        ([name, *(counts[place] for place in places), counts.total()] for name, counts in named.items()),
    )


def _loads(incident: Incident) -> dict[str, Counter[Category | None]]:
    loads: dict[str, Counter[Category | None]] = {}
    for (hospital, category), count in incident.roll.load.items():
        loads.setdefault(hospital, Counter())[category] = count
    return dict(sorted(loads.items(), key=lambda item: (-item[1].total(), item[0])))


def load(incident: Incident) -> list[str]:
    loads = [(code, counts.total(), counts[Category.IMMEDIATE]) for code, counts in _loads(incident).items()]
    return [say("summary.load", loads=loads)] if loads else []


def load_table(turn: Turn, incident: Incident) -> str:
    rows = [
        [
            code,
            *(counts[category] for category in BED_CATEGORIES),
            counts.total(),
            say("summary.triple", beds=figures(turn.ledger, turn.region, code)),
        ]
        for code, counts in _loads(incident).items()
    ]
    return lay_out(say("summary.load_heading"), rows) if rows else ""
