"""A county's MCI plan, as data."""

from pydantic import BaseModel, ConfigDict, Field, PositiveInt


class Strict(BaseModel):
    """A misspelt key is an error, never a setting that is quietly ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True)


class Level(Strict):
    name: str
    label: str  # As it is said: "Level II".
    patients: PositiveInt | None = None  # The count at which it begins.


class Plan(Strict):
    name: str
    levels: tuple[Level, ...] = Field(min_length=1)  # Lowest first.

    def rank(self, name: str | None) -> int:
        """A level's place in the plan; -1 for none, and for a level that the plan no longer has."""
        return next((rank for rank, level in enumerate(self.levels) if level.name == name), -1)

    def label(self, name: str | None) -> str | None:
        return self.levels[rank].label if (rank := self.rank(name)) >= 0 else name
