"""What a patient line says, and what it leaves in doubt."""

from dataclasses import dataclass, fields, replace

from bot.language.numbers import Clock
from bot.ledger.patients import Category, Sex
from bot.ledger.questions import Matter


@dataclass(frozen=True, slots=True)
class Fields:
    category: Category | None = None
    sex: Sex | None = None
    age: float | None = None
    step: int | None = None
    hospital: str | None = None
    unit: str | None = None
    air: bool | None = None
    eta: int | Clock | None = None  # Minutes, or a time of day.
    departed_at: Clock | None = None
    injuries: str | None = None

    def given(self) -> dict[str, object]:
        return {f.name: value for f in fields(self) if (value := getattr(self, f.name)) is not None}

    def trip(self) -> "Fields":
        return Fields(
            hospital=self.hospital, unit=self.unit, air=self.air, eta=self.eta, departed_at=self.departed_at
        )

    def without_trip(self) -> "Fields":
        return replace(self, hospital=None, eta=None, departed_at=None)

    def spell(self) -> str:
        """These fields in the form that reads back as exactly them."""
        labelled = {
            "category": self.category,
            "sex": self.sex,
            "age": None if self.age is None else spell_age(self.age),
            "step": self.step,
            "to": self.hospital,
            "unit": self.unit,
            "by": "air" if self.air else None,
            "eta": self.eta,
            "at": self.departed_at,
            "injuries": self.injuries,
        }
        return ", ".join(f"{label} {value}" for label, value in labelled.items() if value is not None)


def spell_age(years: float) -> str:
    if years == int(years):
        return str(int(years))
    months = years * 12
    if abs(months - round(months)) < 0.01 and years < 3:
        return f"{round(months)}mo"
    return f"{round(years * 365)} days" if years < 1 else f"{round(years, 1):g}"


@dataclass(frozen=True, slots=True)
class Doubt:
    matter: Matter
    typed: str  # The part at fault.
    choices: tuple[Fields, ...] = ()


@dataclass(frozen=True, slots=True)
class Reading:
    fields: Fields
    doubts: tuple[Doubt, ...] = ()
    opens_with_field: bool = False  # Its first word was a field, so it may do without the keyword.
