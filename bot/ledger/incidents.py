"""An incident, from its declaration to its close."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

from bot.ledger.beds import Beds
from bot.ledger.events import Entry, Event, Reversal
from bot.ledger.hospitals import Diversions, Hospitals
from bot.ledger.identities import Identities
from bot.ledger.patients import Patient, Status
from bot.ledger.posts import Alarm, Post
from bot.ledger.roll import Roll
from bot.ledger.scene import Scene
from bot.messages import Address
from bot.region.roles import Role

if TYPE_CHECKING:
    from bot.ledger.state import Ledger

Footing = Literal["standby", "mpi", "mci"]  # How it was last declared.


class Phase(StrEnum):
    ACTIVE = "active"
    CLEAR = "clear"
    CLOSED = "closed"


@dataclass
class Incident:
    id: int
    name: str
    details: str  # What and where, as typed.
    estimate: int | None
    drill: bool
    medical: bool
    opened_at: datetime
    opened_by: str | None
    beds: Beds
    status: Phase = Phase.ACTIVE
    footing: Footing = "mci"
    closed_at: datetime | None = None
    level: str | None = None
    level_reached: str | None = None  # By the plan's triggers, whatever a person has set since.
    roll: Roll = field(default_factory=Roll)
    history: dict[int, list[Entry]] = field(default_factory=dict)  # By patient.
    news: list[Entry] = field(default_factory=list)  # Since the last summary.
    untold: dict[int, str] = field(default_factory=dict)  # Patients whose notice failed, and to where.
    facilities: dict[str, str] = field(default_factory=dict)  # Names by code.
    identities: Identities = field(default_factory=Identities)
    strangers: set[Address] = field(default_factory=set)  # Those of whom duty has heard.
    sites: set[str] = field(default_factory=set)  # The facilities that only hold patients for a hospital.
    scene: Scene = field(default_factory=Scene)
    hospitals: Hospitals = field(default_factory=Hospitals)
    diversions: Diversions = field(default_factory=Diversions)
    decon: bool = False
    agent: str | None = None  # What the patients are contaminated with.
    base_hospital: str | None = None  # None: the region's.
    posts: dict[Role, Post] = field(default_factory=dict)  # The roles that were handed over.
    alarms: dict[str, Alarm] = field(default_factory=dict)  # By subject.

    def holds(self, patient: Patient) -> bool:
        """Whether the patient waits at a field treatment site."""
        return patient.hospital in self.sites and patient.status is Status.ARRIVED and not patient.void


@dataclass(frozen=True)
class IncidentOpened(Event, kind="incident_opened"):
    incident: int
    name: str
    details: str = ""
    estimate: int | None = None
    drill: bool = False
    medical: bool = False
    footing: Footing = "mci"
    # Only if no other was open: the last patient, question and change so far. A fold can then begin here.
    after: tuple[int, int, int] | None = None

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        if not ledger.open_incidents():
            ledger.start_afresh()
        if self.after:
            ledger.last_patient, ledger.last_question, ledger.changes.last = self.after
        ledger.last_incident = max(ledger.last_incident, self.incident)
        ledger.incidents[self.incident] = ledger.open[self.incident] = Incident(
            id=self.incident,
            name=self.name,
            details=self.details,
            estimate=self.estimate,
            drill=self.drill,
            medical=self.medical,
            opened_at=entry.at,
            opened_by=entry.author,
            footing=self.footing,
            beds=ledger.beds,
            diversions=ledger.diversions,
            news=[entry],
        )
        if entry.author:
            ledger.people.chosen[entry.author] = self.incident

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(f"incident {self.incident}", PhaseChanged(self.incident, Phase.CLOSED, mistake=True))


@dataclass(frozen=True)
class IncidentDescribed(Event, kind="incident_described"):
    """A second declaration of the same incident added to what was known."""

    incident: int
    details: str
    estimate: int | None
    medical: bool | None = None  # None leaves it as it was.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        incident.details, incident.estimate = self.details, self.estimate
        incident.medical = incident.medical if self.medical is None else self.medical
        incident.news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        incident = ledger.incidents[self.incident]
        return Reversal(
            f"incident {incident.id}",
            IncidentDescribed(incident.id, incident.details, incident.estimate, incident.medical),
        )


@dataclass(frozen=True)
class PhaseChanged(Event, kind="phase_changed"):
    incident: int
    status: Phase
    mistake: bool = False  # The declaration itself was taken back.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        incident.status = self.status
        incident.closed_at = entry.at if self.status is Phase.CLOSED else None
        if self.status is Phase.CLOSED:
            ledger.open.pop(incident.id, None)
        else:
            ledger.open[incident.id] = incident

    def reversal(self, ledger: "Ledger") -> Reversal:
        status = ledger.incidents[self.incident].status
        return Reversal(f"incident {self.incident}", PhaseChanged(self.incident, status))


@dataclass(frozen=True)
class LevelSet(Event, kind="level_set"):
    incident: int
    level: str | None

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].level = self.level

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(
            f"level {self.incident}", LevelSet(self.incident, ledger.incidents[self.incident].level)
        )


@dataclass(frozen=True)
class LevelReached(Event, kind="level_reached"):
    """One of the plan's triggers was met."""

    incident: int
    level: str
    rises: bool  # False if a person had already set it as high.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        incident.level_reached = self.level
        if self.rises:
            incident.level = self.level
            ledger.changes.overtake(f"level {self.incident}")


@dataclass(frozen=True)
class UpdateSent(Event, kind="update_sent"):
    incident: int
    text: str

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].news.append(entry)

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal("update", None)


@dataclass(frozen=True)
class FacilitySet(Event, kind="facility_set"):
    incident: int
    code: str
    name: str | None  # None removes it.
    site: bool = False

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        incident = ledger.incidents[self.incident]
        if self.name is None:
            incident.facilities.pop(self.code, None)
            incident.sites.discard(self.code)
        else:
            incident.facilities[self.code] = self.name
        if self.site:
            incident.sites.add(self.code)

    def reversal(self, ledger: "Ledger") -> Reversal:
        name = ledger.incidents[self.incident].facilities.get(self.code)
        return Reversal(f"facility {self.code}", FacilitySet(self.incident, self.code, name))


@dataclass(frozen=True)
class Summarised(Event, kind="summarised"):
    incident: int

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].news = []
