"""Plans for all waiting patients together: the sickest choose first, and each takes a bed from the rest.

It is greedy on purpose. A person must be able to check each suggestion from its reason, and the patients
whom an optimum would plan around have mostly not been tagged yet.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from bot.ledger.patients import Category

TRAUMA = "trauma"
# The drive that weighs as much as the difference between an empty hospital and a full one.
_MINUTES_WORTH_A_FULL_LOAD = {Category.IMMEDIATE: 20, Category.DELAYED: 45, Category.MINOR: 90}
_UNCONFIRMED = 0.25  # Of a full load: a hospital's own figure is worth more than the plan's.
_CROWDED = 0.5  # Beyond this share of its beds, a hospital is spared patients who can ride further.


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


class _Room:
    """An offer, less what the plan has given away so far."""

    def __init__(self, offer: Offer, minutes: int) -> None:
        self.offer, self.minutes = offer, minutes
        self.left = {category: max(beds, 0) for category, beds in offer.left.items()}
        self.load = offer.load
        self.places = self.load + sum(self.left.values())
        self.expected = 0.0  # Its share of the Immediate patients who are not tagged yet.

    def take(self, category: Category) -> None:
        self.left[category] -= 1
        self.load += 1

    def crowding(self) -> float:
        """All hospitals that are not crowded rank alike. One that has nobody is never crowded."""
        busy = self.load + self.expected
        return max((busy + 1) / self.places if busy else 0, _CROWDED)

    def cost(self, category: Category) -> float:
        """How full it would be, overall and in this category, with the drive weighed in."""
        overall = (self.load + 1) / self.places
        ward = 1 - (self.left[category] - 1) / self.offer.left[category]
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
    rooms = [_Room(offer, farthest if offer.minutes is None else offer.minutes) for offer in offers]
    _expect(rooms, untagged_immediate)
    wanted = Counter((case.category, capability) for case in cases for capability in case.wants)
    advice = []
    for case in cases:
        wanted.subtract((case.category, capability) for capability in case.wants)
        # What this patient can do without, and one further down the list cannot.
        kept = {need for (category, need), count in wanted.items() if count and category is case.category}
        spare_trauma = TRAUMA not in case.wants and bool(
            untagged_immediate or case.category is Category.MINOR
        )
        advice.append(_place(case, rooms, kept.difference(case.wants), spare_trauma, allowed))
    return advice


def _expect(rooms: list[_Room], untagged: int) -> None:
    """They will fill the trauma centers first, and then the others."""
    for trauma in (True, False):
        alike = [room for room in rooms if (TRAUMA in room.offer.capabilities) is trauma]
        beds = sum(room.left.get(Category.IMMEDIATE, 0) for room in alike)
        for room in alike if beds else ():
            room.expected = room.left.get(Category.IMMEDIATE, 0) * min(untagged / beds, 1)
        untagged = max(untagged - beds, 0)


def _place(
    case: Case, rooms: list[_Room], kept: set[str], spare_trauma: bool, allowed: Callable[[Case, str], bool]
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
            category is not Category.IMMEDIATE and room.crowding(),
            spare_trauma and TRAUMA in offer.capabilities,
            room.cost(category),
        )

    with_beds = [r for r in rooms if r.left.get(category) and not (case.adult and r.offer.children_only)]
    best = next((room for room in sorted(with_beds, key=rank) if allowed(case, room.offer.code)), None)
    if best is None:
        return Advice(case)
    passed_over = sorted((kept | {TRAUMA} if spare_trauma else kept) - best.offer.capabilities)
    spared = next((c for c in passed_over if any(c in room.offer.capabilities for room in with_beds)), None)
    advice = Advice(case, best.offer, best.left[category], spared)
    best.take(category)
    return advice
