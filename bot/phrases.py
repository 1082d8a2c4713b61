"""The few phrases that many messages share: a patient, a bed figure, a list of tags."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from bot.capacity import figure
from bot.language.fields import Fields, spell_age
from bot.ledger.patients import BED_CATEGORIES, Category, Patient
from bot.region.roles import Role
from bot.turn import Turn
from prompts import say

Item = TypeVar("Item")

_LONGEST_QUOTE = 60


def who(patient: Patient) -> str:
    """`4821 Immediate, male 34`"""
    return say("patient.who", p=patient, age=age(patient.age))


def record(turn: Turn, patient: Patient) -> str:
    """`4821 Immediate, male 34, head injury, to VCMC by M12 at 14:05`"""
    return say("patient.record", p=patient, who=who(patient), **times(turn, patient))


def times(turn: Turn, patient: Patient) -> dict[str, str | None]:
    return {
        "departed": turn.clock(patient.departed_at),
        "eta": turn.clock(patient.eta),
        "arrived": turn.clock(patient.arrived_at),
    }


def fields(given: Fields) -> str:
    return say("patient.fields", f=given, age=age(given.age)).removesuffix(",")


def age(years: float | None) -> str | None:
    return None if years is None else spell_age(years)


def was(before: Patient, after: Patient) -> str:
    """The values that a change overwrote: `(was Delayed)`."""
    names = ("category", "sex", "age", "step", "hospital", "unit")
    old = {n: value for n in names if (value := getattr(before, n)) not in (None, getattr(after, n))}
    tag = before.label if before.label != after.label else None
    return say("patient.was", tag=tag, old=fields(Fields(**old))) if old or tag else ""


def beds_left(turn: Turn, patients: Iterable[Patient]) -> list[str]:
    """What is left where these patients are going, in their categories."""
    wards: dict[str, set[Category]] = {}
    for patient in patients:
        if patient.hospital and patient.category in BED_CATEGORIES and not patient.void:
            wards.setdefault(patient.hospital, set()).add(patient.category)
    phrases = []
    for hospital, categories in wards.items():
        beds = {c: figure(turn.ledger, turn.region, hospital, c) for c in BED_CATEGORIES if c in categories}
        known = {category: bed for category, bed in beds.items() if bed.left is not None}
        if turn.region.hospital(hospital):
            phrases.append(
                say(
                    "beds.left",
                    hospital=hospital,
                    left={c: bed.left for c, bed in known.items() if (bed.left or 0) >= 0},
                    over={c: -bed.left for c, bed in known.items() if bed.left and bed.left < 0},
                    planned=any(bed.source == "plan" for bed in known.values()),
                    stale=any(bed.stale(turn.region, turn.now) for bed in known.values()),
                )
            )
    return phrases


def loading(patients: Iterable[Patient]) -> str:
    """`4821 Immediate (VCMC), 4822 Delayed`"""
    return listed([say("query.item", p=patient) for patient in patients])


def position(turn: Turn, role: Role) -> str:
    """A role as people say it. Each plan has its own name for base."""
    return turn.region.plan.base if role is Role.BASE else say("post.title", role=role)


def tags(patients: Iterable[Patient], most: int = 30) -> str:
    return listed(patients, most, lambda patient: patient.label)


def listed(items: Iterable[Item], most: int = 30, word: Callable[[Item], str] = str) -> str:
    """Those past `most` are only counted, so they are never put into words."""
    every = list(items)
    return say("turn.listed", items=[word(item) for item in every[:most]], more=len(every) - most)


def quote(text: str, longest: int = _LONGEST_QUOTE) -> str:
    text = " ".join(text.split())
    return f'"{text if len(text) <= longest else text[: longest - 3] + "..."}"'


def sentence(*parts: str | None) -> str:
    return " ".join(part for part in parts if part)
