"""What really happened, which the ledger learns only as people report it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from random import Random

from adapters.drills.scenario import Group, Part, Scenario, Way
from bot.ledger.patients import Category, Sex
from prompts import say

_FIRST_FOUND = timedelta(minutes=2)
_FIRST_WALK_IN = timedelta(minutes=7)
_TRIAGE_SHARE = 0.55  # Of the scenario's minutes, which leaves the rest for transport.


@dataclass(frozen=True, slots=True)
class Casualty:
    tag: str
    category: Category
    sex: Sex
    age: int
    injuries: str
    way: Way
    hospital: str | None
    appears: timedelta  # At triage, or at a hospital's door.


def generate(scenario: Scenario, hospitals: Mapping[Part, str], random: Random) -> list[Casualty]:
    """In the order in which they appear. Two of them wear the same tag."""
    drawn = [each for group in scenario.groups for each in _draw(scenario, group, hospitals, random)]
    drawn.sort(key=lambda casualty: casualty.appears)
    first_tag = random.randrange(1001, 9000)
    casualties = [replace(casualty, tag=str(first_tag + n)) for n, casualty in enumerate(drawn)]

    carried = [n for n, casualty in enumerate(casualties) if casualty.way is Way.AMBULANCE]
    first, second = sorted(random.sample(carried, 2))
    other_sex = Sex.MALE if casualties[first].sex is Sex.FEMALE else Sex.FEMALE
    casualties[second] = replace(casualties[second], tag=casualties[first].tag, sex=other_sex)
    return casualties


def _draw(
    scenario: Scenario, group: Group, hospitals: Mapping[Part, str], random: Random
) -> Iterator[Casualty]:
    span = timedelta(minutes=scenario.minutes)
    earliest, latest = _FIRST_FOUND, span * _TRIAGE_SHARE
    if group.way.bypasses_triage:
        earliest, latest = _FIRST_WALK_IN, span
    for part in _destinations(group, random):
        category = random.choice(group.categories)
        injuries = say(f"simulated.injuries_{scenario.injuries}", category=category).split(", ")
        yield Casualty(
            tag="",
            category=category,
            sex=random.choice((Sex.MALE, Sex.FEMALE)),
            age=round(random.triangular(8, 82, 32)),
            injuries=random.choice(injuries),
            way=group.way,
            hospital=hospitals[part] if part else None,
            appears=timedelta(seconds=random.randint(earliest.seconds, latest.seconds)),
        )


def _destinations(group: Group, random: Random) -> list[Part | None]:
    if not group.to:
        return [None] * group.count
    weights = range(len(group.to), 0, -1)
    return [*group.to, *random.choices(group.to, weights, k=group.count - len(group.to))]
