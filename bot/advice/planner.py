"""Plans for all waiting patients together: the sickest choose first, and each takes a bed from the rest.

It is greedy on purpose. A person must be able to check each suggestion from its reason, and the patients
whom an optimum would plan around have mostly not been tagged yet.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from bot.ledger.patients import Category

TRAUMA = "trauma"
# The drive that weighs as much as the difference between an empty hospital and a full one.
_MINUTES_WORTH_A_FULL_LOAD = {Category.IMMEDIATE: 20, Category.DELAYED: 45, Category.MINOR: 90}
_UNCONFIRMED = 0.25  # Of a full load: a hospital's own figure is worth more than the plan's.


@dataclass(frozen=True, slots=True)
class Case:
    id: int
    category: Category
    wants: tuple[str, ...] = ()  # Capabilities, the most important first.
    adult: bool = False
    promised: str | None = None  # Advised earlier: it stands while it has a bed for this patient.


@dataclass(frozen=True, slots=True)
class Offer:
    code: str
    left: Mapping[Category, int]  # A category with no figure is absent: silence is not room.
    capabilities: frozenset[str] = frozenset()
    load: int = 0  # Patients sent or come so far.
    stale: frozenset[Category] = frozenset()
    planned: frozenset[Category] = frozenset()  # Figures that are the plan's, and not the hospital's.
    minutes: int | None = None
    mutual_aid: bool = False
    children_only: bool = False


@dataclass(frozen=True, slots=True)
class Advice:
    case: Case
    offer: Offer | None = None  # None: nothing fits.
    left: int = 0  # Beds of the category, before this patient takes one.
    spared: str | None = None  # A capability that was kept for others, at a hospital that had room.


@dataclass
class _Room:
    """An offer, less what the plan has given away so far."""

    offer: Offer
    minutes: int
    left: dict[Category, int]
    load: int
    given: Counter[Category] = field(default_factory=Counter)
    places: int = 0

    def __post_init__(self) -> None:
        self.places = max(self.load + sum(max(beds, 0) for beds in self.left.values()), 1)

    def take(self, category: Category) -> None:
        self.left[category] -= 1
        self.given[category] += 1
        self.load += 1

    def cost(self, category: Category) -> float:
        """How full it would be, overall and in this category, with the drive weighed in."""
        overall = (self.load + 1) / self.places
        ward = (self.given[category] + 1) / self.offer.left[category]
        unconfirmed = _UNCONFIRMED if category in self.offer.planned else 0
        return (overall + ward) / 2 + unconfirmed + self.minutes / _MINUTES_WORTH_A_FULL_LOAD[category]


def plan(
    cases: Sequence[Case],
    offers: Iterable[Offer],
    allowed: Callable[[Case, str], bool] = lambda case, code: True,
    *,
    untagged_immediate: int = 0,
) -> list[Advice]:
    """`cases` come sickest first. `allowed` is asked only about a hospital that would otherwise be chosen."""
    offers = list(offers)
    farthest = max((offer.minutes or 0 for offer in offers), default=0)
    rooms = [_Room(o, farthest if o.minutes is None else o.minutes, dict(o.left), o.load) for o in offers]
    wanted = Counter((case.category, capability) for case in cases for capability in case.wants)
    advice = []
    for case in cases:
        wanted.subtract((case.category, capability) for capability in case.wants)
        kept = _kept_for_others(case, wanted, untagged_immediate)
        advice.append(_place(case, rooms, kept, allowed))
    return advice


def _kept_for_others(case: Case, wanted: Counter[tuple[Category, str]], untagged: int) -> frozenset[str]:
    """The capabilities that this patient can do without, and that someone else needs or soon will."""
    kept = {
        capability for (category, capability), count in wanted.items() if count and category is case.category
    }
    if untagged or case.category is Category.MINOR:
        kept.add(TRAUMA)
    return frozenset(kept.difference(case.wants))


def _place(
    case: Case, rooms: list[_Room], kept: frozenset[str], allowed: Callable[[Case, str], bool]
) -> Advice:
    category = case.category

    def rank(room: _Room) -> tuple[object, ...]:
        offer = room.offer
        return (
            offer.code != case.promised,
            [capability not in offer.capabilities for capability in case.wants],
            offer.mutual_aid,
            not kept.isdisjoint(offer.capabilities),
            category in offer.stale,
            room.cost(category),
        )

    with_beds = [
        r for r in rooms if r.left.get(category, 0) > 0 and not (case.adult and r.offer.children_only)
    ]
    best = next((room for room in sorted(with_beds, key=rank) if allowed(case, room.offer.code)), None)
    if best is None:
        return Advice(case)
    passed_over = sorted(kept - best.offer.capabilities)
    spared = next((c for c in passed_over if any(c in room.offer.capabilities for room in with_beds)), None)
    advice = Advice(case, best.offer, best.left[category], spared)
    best.take(category)
    return advice
