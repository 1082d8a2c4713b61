"""A county's MCI plan, as data. docs/contributors/plans.md explains each key to whoever writes one."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveInt, model_validator

from bot.ledger.patients import Category
from bot.region.roles import Role
from bot.region.spelling import unknown
from prompts import say

Wanted = Literal["sex", "age", "injuries", "step", "unit", "eta"]
TriageMethod = Literal["start", "jumpstart", "salt"]
BaseNews = Literal["count", "ready", "departure", "vehicle"]


class Strict(BaseModel):
    """A misspelt key is an error, never a setting that is quietly ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class Level(Strict):
    name: str
    label: str  # As it is said: "Level II".
    note: str | None = None  # What changes at this level.
    wants: tuple[Wanted, ...] | None = None  # In place of the plan's.
    picks: tuple[Role, ...] | None = None
    # The triggers. Each is the least that meets it, and one is enough.
    declared_by: Literal["mci", "mpi"] | None = None
    patients: PositiveInt | None = None
    tagged: PositiveInt | None = None
    serious_to_one_hospital: PositiveInt | None = None  # Immediate and Delayed together.
    hospitals: PositiveInt | None = None
    counties: PositiveInt | None = None
    ambulances: PositiveInt | None = None
    outside_region: bool = False


class Standing(Strict):
    """What a hospital may be sent before it answers. The first entry that fits it counts."""

    capability: str | None = None
    beds: dict[Category, NonNegativeInt]


class Restriction(Strict):
    """Where some trauma patients may not go. An empty list of levels or steps means all of them."""

    levels: tuple[str, ...] = ()
    categories: tuple[Category, ...] = Field(min_length=1)
    steps: tuple[PositiveInt, ...] = ()
    needs: str | None = None  # A capability.
    not_to: tuple[str, ...] = ()  # Hospitals' codes.


class Preference(Strict):
    """Where some trauma patients should go while there is room."""

    levels: tuple[str, ...] = ()
    categories: tuple[Category, ...] = Field(min_length=1)
    prefers: str  # A capability.
    first_claim: tuple[str, ...] = ()  # Words among the injuries that put an Immediate patient first.


class Surge(Strict):
    prefers: str  # A capability.
    up_to_age: PositiveInt | None = None  # It is for patients of this age or younger...
    injuries: tuple[str, ...] = ()  # ...or with a word among their injuries that begins like one of these.
    uses: str | None = None  # A hospital's name.
    controlled_by: str | None = None


class Names(Strict):
    also_seen_by: tuple[Role, ...] = ()
    seen_under_age: PositiveInt | None = None  # Those roles see only the names of patients younger than this.
    prompt: Literal["never", "out_of_county", "always"] = "never"  # For a child's name or description.
    child_under_age: PositiveInt = 18


class Buses(Strict):
    from_level: str | None = None
    carry: tuple[Category, ...] = ()  # Empty: anyone.
    most: PositiveInt | None = None
    approved_by: tuple[Role, ...] = ()


class Ambulances(Strict):
    report_order_of: PositiveInt | None = None  # Duty hears once this many have been asked for.
    patients_each: PositiveInt | None = None
    per_first_responder: PositiveInt | None = None
    leave_within: PositiveInt | None = None  # Minutes from reaching the scene.
    warn_at: dict[Literal["als", "bls"], NonNegativeInt] = Field(default_factory=dict)


class Urgency(Strict):
    """One kind of transfer. Times are in minutes."""

    comes_within: PositiveInt | None = None  # Of the request.
    leaves_within: PositiveInt | None = None  # Of reaching the sending hospital.
    same_crew: bool = False


class Paperwork(Strict):
    records_hours: PositiveInt | None = None  # After the close.
    transfer_review_hours: PositiveInt | None = None


class Plan(Strict):
    name: str
    base: str = "base"  # What the coordinating point is called.
    picks: tuple[Role, ...] = (Role.MEDCOMM,)  # Who chooses the hospital.
    sets_level: tuple[Literal["base", "duty"], ...] = ()  # Besides command.
    wants: tuple[Wanted, ...] = ()
    triage: tuple[TriageMethod, ...] = Field(default=("start",), min_length=1)  # The first is the usual one.
    tell_base: tuple[BaseNews, ...] = ()  # At once, and not in the next summary.
    levels: tuple[Level, ...] = Field(min_length=1)  # Lowest first.
    standing: tuple[Standing, ...] = ()
    restrictions: tuple[Restriction, ...] = ()
    preferences: tuple[Preference, ...] = ()
    surges: dict[str, Surge] = {
        "burn": Surge(prefers="burn", injuries=("burn",)),
        "kid": Surge(prefers="pediatric", up_to_age=14),
    }
    transfers: dict[str, Urgency] = {
        "emergent": Urgency(),
        "urgent": Urgency(),
        "continuation": Urgency(same_crew=True),
    }
    names: Names = Names()
    buses: Buses = Buses()
    ambulances: Ambulances = Ambulances()
    paperwork: Paperwork = Paperwork()
    neighbours: dict[str, tuple[str, ...]] = Field(default_factory=dict)  # Hospitals' names, by county.
    cards: dict[Role, tuple[str, ...]] = Field(default_factory=dict)  # Duties beyond the usual ones.

    @model_validator(mode="after")
    def _levels_are_known(self) -> Self:
        """A rule for a misspelt level would never apply, and nobody would know."""
        names = [level.name for level in self.levels]
        if len(set(names)) < len(names):
            raise ValueError(say("plan.level_twice"))
        rules: Iterable[Restriction | Preference] = (*self.restrictions, *self.preferences)
        for name in (self.buses.from_level, *(name for rule in rules for name in rule.levels)):
            if name is not None and name not in names:
                raise ValueError(unknown("level", name, names))
        return self

    def rank(self, name: str | None) -> int:
        """A level's place in the plan; -1 for none, and for a level that the plan no longer has."""
        return next((rank for rank, level in enumerate(self.levels) if level.name == name), -1)

    def level(self, name: str | None) -> Level | None:
        return self.levels[rank] if (rank := self.rank(name)) >= 0 else None

    def label(self, name: str | None) -> str | None:
        return level.label if (level := self.level(name)) else name

    def in_force(self, name: str | None) -> Level:
        """Until there is a level, the rules of the lowest apply."""
        return self.level(name) or self.levels[0]

    def wanted(self, name: str | None) -> tuple[Wanted, ...]:
        level = self.level(name)
        return level.wants if level and level.wants is not None else self.wants

    def pickers(self, name: str | None) -> tuple[Role, ...]:
        return self.in_force(name).picks or self.picks
