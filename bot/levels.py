"""The plan's triggers, and the level that they raise."""

from collections import Counter
from dataclasses import dataclass

from bot.ledger.incidents import Incident, LevelReached, Phase
from bot.ledger.patients import Category
from bot.ledger.scene import UnitKind
from bot.plan_rules import county_of
from bot.region.model import Region
from bot.region.plan import Level
from bot.turn import Turn


@dataclass(frozen=True, slots=True)
class Size:
    """An incident, measured in the terms of the triggers."""

    patients: int
    tagged: int
    serious_to_one_hospital: int
    hospitals: int
    counties: int
    ambulances: int
    outside_region: bool


def raise_level(turn: Turn, incident: Incident) -> None:
    """Each trigger raises the level once, so that a person who lowers it is not overruled."""
    plan = turn.region.plan
    if incident.status is Phase.CLOSED or incident.level_reached == plan.levels[-1].name:
        return
    size = measure(turn.region, incident)
    met = [level.name for level in plan.levels if level.declared_by == incident.footing or _met(level, size)]
    if met and plan.rank(met[-1]) > plan.rank(incident.level_reached):
        turn.watch_incident(incident.id)
        turn.record(LevelReached(incident.id, met[-1], rises=plan.rank(met[-1]) > plan.rank(incident.level)))


def patient_count(incident: Incident) -> int:
    counted = incident.scene.counts[-1].total if incident.scene.counts else 0
    return max(incident.estimate or 0, counted, len(incident.roll.all))


def measure(region: Region, incident: Incident) -> Size:
    serious = Counter[str]()
    for (code, category), count in incident.roll.load.items():
        if code not in incident.sites:
            serious[code] += count if category in (Category.IMMEDIATE, Category.DELAYED) else 0
    staged = incident.scene.available(UnitKind.ALS) + incident.scene.available(UnitKind.BLS)
    return Size(
        patients=patient_count(incident),
        tagged=incident.roll.from_scene,
        serious_to_one_hospital=max(serious.values(), default=0),
        hospitals=len(serious),
        counties=len({county_of(region, incident, code) for code in serious} - {None}),
        ambulances=max(incident.scene.ambulances_ordered, staged, incident.roll.units),
        outside_region=any(h.outside_region for h in region.hospitals if h.code in serious),
    )


def _met(level: Level, size: Size) -> bool:
    triggers = (
        (level.patients, size.patients),
        (level.tagged, size.tagged),
        (level.serious_to_one_hospital, size.serious_to_one_hospital),
        (level.hospitals, size.hospitals),
        (level.counties, size.counties),
        (level.ambulances, size.ambulances),
    )
    reached = any(least is not None and actual >= least for least, actual in triggers)
    return reached or (level.outside_region and size.outside_region)
