"""How many beds a hospital has left: its own figure or the plan's, less the patients since."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from bot.ledger.incidents import Incident
from bot.ledger.patients import BED_CATEGORIES, Category
from bot.ledger.state import Ledger
from bot.region.model import Region

Source = Literal["report", "plan", "none"]


@dataclass(frozen=True, slots=True)
class Figure:
    reported: int | None
    used: int
    walk_ins: int
    source: Source
    at: datetime | None = None
    author: str | None = None

    @property
    def left(self) -> int | None:
        return None if self.reported is None else self.reported - self.used - self.walk_ins

    def stale(self, region: Region, now: datetime) -> bool:
        return self.at is not None and now - self.at > region.timers.stale


def figure(ledger: Ledger, region: Region, hospital: str, category: Category) -> Figure:
    snapshot = ledger.beds.current((hospital, category))
    used, walk_ins = len(snapshot.used), len(snapshot.walk_ins)
    if snapshot.reported is not None:
        return Figure(snapshot.reported, used, walk_ins, "report", snapshot.at, snapshot.author)
    if (planned := _planned(ledger, region, hospital).get(category)) is not None:
        return Figure(planned, used, walk_ins, "plan")
    return Figure(None, used, walk_ins, "none")


def figures(ledger: Ledger, region: Region, hospital: str) -> dict[Category, Figure]:
    return {category: figure(ledger, region, hospital, category) for category in BED_CATEGORIES}


def source(beds: dict[Category, Figure]) -> Source:
    sources = {figure.source for figure in beds.values()}
    return "report" if "report" in sources else "plan" if "plan" in sources else "none"


def _planned(ledger: Ledger, region: Region, code: str) -> dict[Category, int]:
    """The hospital's own entry in the region file, or else the plan's standing figures."""
    hospital, incidents = region.hospital(code), _drawing_on_beds(ledger)
    if not hospital or (incidents and all(incident.medical for incident in incidents)):
        return {}
    rank = max((region.plan.rank(incident.level) for incident in incidents), default=0)
    if own := hospital.initial_capacity.get(region.plan.levels[max(rank, 0)].name):
        return dict(zip(BED_CATEGORIES, own, strict=True))
    for standing in region.plan.standing:
        if standing.capability is None or standing.capability.lower() in hospital.capabilities:
            return standing.beds
    return {}


def _drawing_on_beds(ledger: Ledger) -> list[Incident]:
    """After the last close the figures stay as they stood, for the late arrivals and the paperwork."""
    return list(ledger.open.values()) or [i for i in ledger.incidents.values() if i.beds is ledger.beds]
