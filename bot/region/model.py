"""What a region file holds, once it has been read and checked."""

from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from typing import Literal
from zoneinfo import ZoneInfo

from bot.messages import Address
from bot.region.plan import Plan
from bot.region.roles import Roles


@dataclass(frozen=True, slots=True)
class Hospital:
    code: str  # Upper case.
    name: str
    aliases: tuple[str, ...] = ()
    county: str | None = None
    capabilities: frozenset[str] = frozenset()
    mutual_aid: bool = False
    outside_region: bool = False
    # Immediate, Delayed and Minor trauma patients, by the name of the level.
    initial_capacity: dict[str, tuple[int, int, int]] = field(default_factory=dict, hash=False)
    travel_minutes: int | None = None  # By road, from the middle of the region.


@dataclass(frozen=True, slots=True)
class Person:
    id: str
    name: str
    roles: Roles
    addresses: tuple[Address, ...]  # In the order in which they are tried.
    hospital: str | None = None


@dataclass(frozen=True, slots=True)
class Room:
    id: str
    roles: Roles
    addresses: tuple[Address, ...]


@dataclass(frozen=True, slots=True)
class Timers:
    remind: timedelta = timedelta(minutes=2)  # An unanswered poll is sent again.
    escalate: timedelta = timedelta(minutes=5)  # Base and duty hear of the silence.
    repoll: timedelta = timedelta(minutes=10)
    stale: timedelta = timedelta(minutes=15)
    summary: timedelta = timedelta(minutes=10)
    past_eta: timedelta = timedelta(minutes=10)
    without_eta: timedelta = timedelta(minutes=30)
    immediate_on_scene: timedelta = timedelta(minutes=10)
    ask_again: timedelta = timedelta(minutes=2)  # A question on which a patient hangs.
    unanswered: timedelta = timedelta(minutes=5)  # Control hears of that question.
    diversion: timedelta = timedelta(minutes=30)  # A hospital is asked to renew or lift it.
    unacknowledged: timedelta = timedelta(minutes=3)  # An alert that wants `ack` is sent again.


# The alerts that a region may have repeated until `ack`.
Repeatable = Literal["diversion", "decon", "transfer", "declaration", "over_capacity", "request", "staging"]


@dataclass(frozen=True)
class Region:
    name: str
    plan: Plan
    timezone: ZoneInfo
    hospitals: tuple[Hospital, ...]
    people: tuple[Person, ...]
    rooms: tuple[Room, ...] = ()
    base_hospital: str | None = None
    timers: Timers = field(default_factory=Timers)
    messages_per_minute: int = 120
    segments_per_second: float = 1
    names_on_telegram: bool = False
    repeat_until_ack: tuple[Repeatable, ...] = ("diversion", "decon", "transfer")

    def hospital(self, code: str) -> Hospital | None:
        return self._hospitals.get(code)

    def person(self, id: str) -> Person | None:
        return self._people.get(id)

    def person_at(self, address: Address) -> Person | None:
        return self._people_at.get(address)

    def people_of(self, hospital: str) -> list[Person]:
        return self._people_of.get(hospital, [])

    @cached_property
    def _hospitals(self) -> dict[str, Hospital]:
        return {hospital.code: hospital for hospital in self.hospitals}

    @cached_property
    def _people(self) -> dict[str, Person]:
        return {person.id: person for person in self.people}

    @cached_property
    def _people_at(self) -> dict[Address, Person]:
        return {address: person for person in self.people for address in person.addresses}

    @cached_property
    def _people_of(self) -> dict[str | None, list[Person]]:
        people: dict[str | None, list[Person]] = {}
        for person in self.people:
            people.setdefault(person.hospital, []).append(person)
        return people
