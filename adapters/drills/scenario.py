"""A real incident's totals, as data."""

import tomllib
from enum import StrEnum
from pathlib import Path

from pydantic import Field

from bot.errors import UserError
from bot.ledger.patients import Category
from bot.region.plan import Strict
from prompts import say

# A hospital's part in a scenario: T1 is the first trauma centre, H2 the second of the other hospitals.
Part = str


class Way(StrEnum):
    """How a casualty leaves the scene."""

    AMBULANCE = "ambulance"
    AIR = "air"
    POLICE = "police"
    OWN = "own"
    RELEASED = "released"
    MORGUE = "morgue"

    @property
    def bypasses_triage(self) -> bool:
        return self in (Way.POLICE, Way.OWN)


class Group(Strict):
    count: int
    categories: tuple[Category, ...] = (Category.DELAYED, Category.MINOR)
    way: Way = Way.AMBULANCE
    to: tuple[Part, ...] = ()  # Each gets at least one, and the earlier ones get more.


class Transfers(Strict):
    count: int
    to: Part


class FalseFull(Strict):
    hospital: Part
    minutes: int


class Scenario(Strict):
    title: str
    name: str
    what: str
    injuries: str  # Names a list in the prompts.
    source: str
    published: tuple[str, ...]
    assumed: tuple[str, ...]
    minutes: int  # By when the last patient has left the scene.
    groups: tuple[Group, ...]
    capacity: dict[Part, int] = Field(default_factory=dict)  # A first report's total, where it matters.
    idle: tuple[Part, ...] = ()  # Polled, and sent nobody.
    transfers: Transfers | None = None
    false_full: FalseFull | None = None

    @property
    def size(self) -> int:
        return sum(group.count for group in self.groups)

    @property
    def parts(self) -> list[Part]:
        parts = {part for group in self.groups for part in group.to}.union(self.idle)
        return sorted(parts, key=lambda part: (part[0], int(part[1:])))


def scenarios() -> dict[str, Scenario]:
    """The smallest first."""
    paths = Path(__file__).with_name("scenarios").glob("*.toml")
    found = {path.stem: Scenario(**tomllib.loads(path.read_text("utf-8"))) for path in paths}
    return dict(sorted(found.items(), key=lambda item: item[1].size))


def find_scenario(name: str) -> Scenario:
    known = scenarios()
    if name.lower() not in known:
        raise UserError(say("drill.no_scenario", given=name, known=list(known)))
    return known[name.lower()]
