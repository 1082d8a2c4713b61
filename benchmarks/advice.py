"""How good the destination advice is, on simulated incidents, and how long it takes.

Each scenario keeps a real incident's published totals. Everything else comes from a seed: the beds, the
drives, the ages and when each patient turns up. The advice is taken as a person would take it, by sending
`dest` to the desk and answering with its number.
"""

import argparse
import random
import re
import statistics
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import partial

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import find_speaker
from bot.advice.situation import advise
from bot.ledger.patients import BED_CATEGORIES, Category
from bot.region.loader import example_region_path, load_region
from bot.region.model import Hospital
from bot.turn import Turn


@dataclass(frozen=True)
class Shape:
    name: str
    patients: int
    immediate: int
    trauma_centers: int
    others: int
    near_others: int  # Of the others, those within ten minutes.


# Published: each total, Glendale's 25 and Chatsworth's 57 severe (taken as Immediate), Glendale's four
# community hospitals, Amsterdam's 14 hospitals and Chatsworth's 8 and 9. The rest is assumed.
SHAPES = (
    Shape("Glendale", patients=106, immediate=25, trauma_centers=5, others=7, near_others=4),
    Shape("Amsterdam", patients=126, immediate=30, trauma_centers=4, others=10, near_others=3),
    Shape("Chatsworth", patients=98, immediate=57, trauma_centers=8, others=9, near_others=2),
)


@dataclass(frozen=True)
class Casualty:
    minute: int
    category: Category
    age: int


@dataclass(frozen=True)
class Site:
    code: str
    trauma: bool
    minutes: int
    beds: dict[Category, int]


@dataclass(frozen=True)
class Scenario:
    casualties: list[Casualty]  # In the order in which they turn up.
    sites: list[Site]

    @property
    def demand(self) -> Counter[Category]:
        return Counter(casualty.category for casualty in self.casualties)


Assignment = Counter[tuple[str, Category]]  # Patients, by hospital and category.


def generate(shape: Shape, seed: int) -> Scenario:
    """There is a bed for everyone, but trauma centers have 70 to 130% of the Immediate beds needed."""
    rng = random.Random(f"{shape.name} {seed}")
    categories = [Category.IMMEDIATE] * shape.immediate
    categories += rng.choices(BED_CATEGORIES[1:], weights=(2, 3), k=shape.patients - shape.immediate)
    # The walking wounded come first, and the trapped last.
    peaks = {Category.IMMEDIATE: 30, Category.DELAYED: 25, Category.MINOR: 10}
    casualties = [Casualty(int(rng.triangular(0, 75, peaks[c])), c, rng.randint(18, 80)) for c in categories]

    drives = [rng.randint(10, 35) for _ in range(shape.trauma_centers)]
    drives += [
        rng.randint(4, 10) if n < shape.near_others else rng.randint(11, 35) for n in range(shape.others)
    ]
    sites = [
        Site(
            f"H{chr(ord('A') + n // 26)}{chr(ord('A') + n % 26)}", n < shape.trauma_centers, drive, Counter()
        )
        for n, drive in enumerate(drives)
    ]
    centers, others = sites[: shape.trauma_centers], sites[shape.trauma_centers :]
    _deal(rng, centers, Category.IMMEDIATE, shape.immediate * rng.uniform(0.7, 1.3))
    _deal(rng, others, Category.IMMEDIATE, shape.immediate * rng.uniform(0.5, 0.9))
    for category in BED_CATEGORIES[1:]:
        _deal(rng, sites, category, categories.count(category) * rng.uniform(1.2, 1.8))
    return Scenario(sorted(casualties, key=lambda casualty: casualty.minute), sites)


def _deal(rng: random.Random, sites: list[Site], category: Category, beds: float) -> None:
    for site in rng.choices(sites, k=round(beds)):
        site.beds[category] += 1


def nearest_first(scenario: Scenario) -> Assignment:
    """The nearest hospital that has a bed left: kinder than real scenes, which often do not know that."""
    sent: Assignment = Counter()
    for casualty in scenario.casualties:
        category = casualty.category
        with_room = [site for site in scenario.sites if sent[site.code, category] < site.beds[category]]
        sent[min(with_room, key=lambda site: site.minutes).code, category] += 1
    return sent


def hindsight(scenario: Scenario) -> Assignment:
    """Knowing everyone in advance: the most Immediate to trauma centers, then the lowest worst load."""
    # Only now: SciPy's many objects would lengthen the garbage collector's pauses while the planner is timed.
    from scipy.optimize import Bounds, LinearConstraint, milp

    wards = [(site, category) for site in scenario.sites for category in BED_CATEGORIES]
    # One whole number for each ward, and last the worst load. The weights put the drives a distant third.
    costs = [site.minutes / 1e6 - 10 * (site.trauma and c is Category.IMMEDIATE) for site, c in wards]
    constraints = [
        LinearConstraint([*(c is category for _, c in wards), 0], count, count)
        for category, count in scenario.demand.items()
    ]
    constraints += [
        LinearConstraint([*(s is site for s, _ in wards), -sum(site.beds.values())], ub=0)
        for site in scenario.sites
    ]
    solved = milp(
        [*costs, 1],
        constraints=constraints,
        integrality=[*(1 for _ in wards), 0],
        bounds=Bounds(0, [*(site.beds[c] for site, c in wards), 1]),
        options={"mip_rel_gap": 0},
    )
    assert solved.success, solved.message
    return Counter({(site.code, c): round(n) for (site, c), n in zip(wards, solved.x[:-1], strict=True)})


class Scene:
    """The real desk, with a scenario's hospitals, and MEDCOMM doing all the typing."""

    def __init__(self, scenario: Scenario) -> None:
        example = load_region(example_region_path())
        hospitals = tuple(
            Hospital(
                s.code,
                s.code,
                capabilities=frozenset({"trauma"} if s.trauma else ()),
                travel_minutes=s.minutes,
            )
            for s in scenario.sites
        )
        people = tuple(person for person in example.people if person.id == "medcomm")
        self.rehearsal = Rehearsal(
            replace(example, hospitals=hospitals, people=people, rooms=(), base_hospital=None)
        )
        self.rehearsal.now = self.start = datetime(2026, 3, 2, 14, tzinfo=UTC)
        self.say(f"mci Simulation, {len(scenario.casualties)} patients")
        for site in scenario.sites:
            self.say(f"beds {site.code} {' '.join(str(site.beds[c]) for c in BED_CATEGORIES)}")

    def say(self, text: str) -> str:
        sent = self.rehearsal.speak(find_speaker("medcomm", self.rehearsal.region), text)
        return "\n".join(each.message.text for each in sent)

    def tag(self, numbered: list[tuple[int, Casualty]]) -> None:
        self.say("\n".join(f"tag {1000 + n} {c.category} female {c.age}" for n, c in numbered))


def advised(scenario: Scenario, *, counted: bool) -> Assignment:
    """Hospitals confirm their figures every ten minutes, and `dest` is accepted every minute."""
    scene = Scene(scenario)
    if counted:
        scene.say(f"count {' '.join(str(scenario.demand[c]) for c in BED_CATEGORIES)}")
    for minute in range(scenario.casualties[-1].minute + 1):
        scene.rehearsal.now = scene.start + timedelta(minutes=minute)
        if minute and minute % 10 == 0:
            scene.say("\n".join(f"beds {site.code} same" for site in scenario.sites))
        if turning_up := [(n, c) for n, c in enumerate(scenario.casualties) if c.minute == minute]:
            scene.tag(turning_up)
            if option := re.search(r"(?m)^(\d+) assign", scene.say("dest")):
                scene.say(option[1])
    patients = scene.rehearsal.desk.ledger.patients.values()
    return Counter((p.hospital, p.category) for p in patients if p.hospital and p.category)


@dataclass(frozen=True)
class Score:
    to_trauma: float  # Per cent of the Immediate patients.
    worst_load: float  # Per cent of one hospital's beds.
    drive: float  # Minutes, the mean for Immediate patients.
    over_capacity: int  # Patients.
    unplaced: int


def score(scenario: Scenario, sent: Assignment) -> Score:
    sites, immediate = scenario.sites, scenario.demand[Category.IMMEDIATE]
    loads = [sum(sent[s.code, c] for c in BED_CATEGORIES) / max(sum(s.beds.values()), 1) for s in sites]
    return Score(
        to_trauma=100 * sum(sent[s.code, Category.IMMEDIATE] for s in sites if s.trauma) / immediate,
        worst_load=100 * max(loads),
        drive=sum(sent[s.code, Category.IMMEDIATE] * s.minutes for s in sites) / immediate,
        over_capacity=sum(max(sent[s.code, c] - s.beds[c], 0) for s in sites for c in BED_CATEGORIES),
        unplaced=len(scenario.casualties) - sent.total(),
    )


def compare(seeds: range) -> None:
    methods: dict[str, Callable[[Scenario], Assignment]] = {
        "Nearest first": nearest_first,
        "Advice, no count": partial(advised, counted=False),
        "Advice, after a count": partial(advised, counted=True),
        "Hindsight": hindsight,
    }
    print(
        "| Shape | Method | Immediate to trauma | Worst load | Immediate drive | Over capacity | Unplaced |"
    )
    print("|---|---|---|---|---|---|---|")
    for shape in SHAPES:
        scenarios = [generate(shape, seed) for seed in seeds]
        for name, method in methods.items():
            scores = [score(scenario, method(scenario)) for scenario in scenarios]
            print(
                f"| {shape.name} | {name} | {statistics.mean(s.to_trauma for s in scores):.1f}% "
                f"| {statistics.mean(s.worst_load for s in scores):.1f}% "
                f"| {statistics.mean(s.drive for s in scores):.1f} min "
                f"| {sum(s.over_capacity for s in scores)} | {sum(s.unplaced for s in scores)} |"
            )


def time_it(rounds: int = 30) -> None:
    """CPU time, so that a busy machine does not count. The whole message includes its commit, in memory."""
    scenario = generate(Shape("Large", 500, 150, trauma_centers=10, others=20, near_others=5), seed=0)
    scene = Scene(scenario)
    numbered = list(enumerate(scenario.casualties))
    for first in range(0, len(numbered), 50):
        scene.tag(numbered[first : first + 50])
    rehearsal = scene.rehearsal
    turn = Turn(rehearsal.desk.ledger, rehearsal.region, rehearsal.now, rehearsal.now)
    assert sum(advice.offer is not None for advice in advise(turn)) == len(numbered)
    for name, work in {
        "the plan": lambda: advise(turn),
        "the whole message": lambda: scene.say("dest"),
    }.items():
        times = []
        for _ in range(rounds):
            start = time.process_time()
            work()
            times.append(1000 * (time.process_time() - start))
        median, worst = statistics.median(times), max(times)
        print(f"500 patients, 30 hospitals, {name}: median {median:.0f} ms, worst {worst:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20, help="how many of each shape")
    parser.add_argument(
        "--first-seed", type=int, default=100, help="the planner was tuned on those below 100"
    )
    options = parser.parse_args()
    time_it()
    compare(range(options.first_seed, options.first_seed + options.seeds))


if __name__ == "__main__":
    main()
