"""The scene's own paperwork: counts, the staging log, who is ready to load, requests and the activity log."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

from bot.ledger.events import Entry, Event, Reversal
from bot.ledger.patients import Category
from bot.region.roles import Role

if TYPE_CHECKING:
    from bot.ledger.state import Ledger

Area = Literal["triage", "tarps"]


@dataclass(frozen=True, slots=True)
class Count:
    """A snapshot: it replaces the last one."""

    figures: dict[Category, int]
    at: datetime
    author: str | None

    @property
    def total(self) -> int:
        return sum(self.figures.values())


class UnitKind(StrEnum):
    ALS = "als"
    BLS = "bls"
    AIR = "air"
    BUS = "bus"  # Or any other vehicle that is no ambulance.


@dataclass(frozen=True, slots=True)
class Stay:
    """One line of the staging log. A unit that returns gets another."""

    number: int
    unit: str
    kind: UnitKind | None
    agency: str | None
    time_in: datetime
    time_out: datetime | None = None


@dataclass(frozen=True, slots=True)
class Need:
    """A numbered request."""

    number: int
    text: str
    at: datetime
    author: str
    hospital: str | None = None  # None: the scene's.
    ambulances: int = 0
    for_units: bool = False
    filled_at: datetime | None = None
    filled_by: str | None = None
    note: str | None = None


@dataclass(frozen=True, slots=True)
class Activity:
    text: str
    at: datetime
    author: str
    roles: tuple[Role, ...]  # As held at the time.


@dataclass
class Scene:
    counts: list[Count] = field(default_factory=list)  # From triage, oldest first.
    tarps: list[Count] = field(default_factory=list)
    stays: dict[int, Stay] = field(default_factory=dict)  # The staging log, by number.
    staged: dict[str, Stay] = field(default_factory=dict)  # Those there now, by unit.
    ready: dict[int, datetime] = field(default_factory=dict)  # By patient, in the order called.
    needs: dict[int, Need] = field(default_factory=dict)
    last_need: int = 0  # A number that was withdrawn is not given out again.
    log: list[Activity] = field(default_factory=list)
    bus_answers: dict[str, dict[Role, bool]] = field(default_factory=dict)  # On each bus's present load.
    warned_low: bool = False
    idle_checked_at: datetime | None = None
    last_stay: int = 0
    _stays_of: dict[str, list[int]] = field(default_factory=dict)

    def snapshots(self, area: Area) -> list[Count]:
        return self.counts if area == "triage" else self.tarps

    def latest_stay(self, unit: str) -> Stay | None:
        numbers = self._stays_of.get(unit)
        return self.stays[numbers[-1]] if numbers else None

    def available(self, kind: UnitKind | str) -> int:
        return sum(stay.kind == kind for stay in self.staged.values())

    @property
    def ambulances_ordered(self) -> int:
        return sum(need.ambulances for need in self.needs.values())

    def set_stay(self, unit: str, number: int, stay: Stay | None) -> None:
        numbers = self._stays_of.setdefault(unit, [])
        if stay is None:
            del self.stays[number]
            numbers.remove(number)
        else:
            if number not in self.stays:
                numbers.append(number)
            self.stays[number] = stay
        self.last_stay = max(self.last_stay, number)
        if (latest := self.latest_stay(unit)) and latest.time_out is None:
            self.staged[unit] = latest
        else:
            self.staged.pop(unit, None)


@dataclass(frozen=True)
class Counted(Event, kind="counted"):
    incident: int
    area: Area
    figures: dict[Category, int] | None  # None withdraws the last count.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        if self.figures is None:
            incident.scene.snapshots(self.area).pop()
        else:
            incident.scene.snapshots(self.area).append(Count(self.figures, entry.at, entry.author))
        incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(f"{self.area} {self.incident}", Counted(self.incident, self.area, None))


@dataclass(frozen=True)
class StaySet(Event, kind="stay_set"):
    incident: int
    unit: str
    number: int
    stay: Stay | None  # None strikes the line out.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].scene.set_stay(self.unit, self.number, self.stay)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].scene.stays.get(self.number)
        return Reversal(
            f"unit {self.unit} {self.incident}", StaySet(self.incident, self.unit, self.number, before)
        )


@dataclass(frozen=True)
class ReadySet(Event, kind="ready_set"):
    incident: int
    patient: int
    since: datetime | None  # None: not ready after all.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ready = ledger.incidents[self.incident].scene.ready
        if self.since:
            ready[self.patient] = self.since
        else:
            ready.pop(self.patient, None)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].scene.ready.get(self.patient)
        return Reversal(f"ready {self.patient}", ReadySet(self.incident, self.patient, before))


@dataclass(frozen=True)
class NeedSet(Event, kind="need_set"):
    incident: int
    need: Need
    action: Literal["asked", "filled", "reopened", "withdrawn"]

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident, number = ledger.incidents[self.incident], self.need.number
        if self.action == "withdrawn":
            del incident.scene.needs[number]
        else:
            incident.scene.needs[number] = self.need
        incident.scene.last_need = max(incident.scene.last_need, number)
        incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].scene.needs.get(self.need.number)
        back = NeedSet(self.incident, before or self.need, "reopened" if before else "withdrawn")
        return Reversal(f"need {self.need.number} {self.incident}", back)


@dataclass(frozen=True)
class Logged(Event, kind="logged"):
    incident: int
    activity: Activity
    struck: bool = False

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        log = ledger.incidents[self.incident].scene.log
        if self.struck:
            log.remove(self.activity)
        else:
            log.append(self.activity)

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(f"log {self.activity.author}", Logged(self.incident, self.activity, struck=True))
