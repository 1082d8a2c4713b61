"""Who holds each position in an incident, and the alerts that wait for one of them to acknowledge."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal
from bot.ledger.patients import Patient
from bot.region.roles import Role

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True, slots=True)
class Post:
    """How a position differs from the region file. Both are people's ids."""

    holders: tuple[str, ...]
    relieved: tuple[str, ...]


@dataclass(frozen=True)
class RoleHandedOver(Event, kind="role_handed_over"):
    incident: int
    role: Role
    post: Post | None  # None: as in the region file.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        posts = ledger.incidents[self.incident].posts
        if self.post is None:
            posts.pop(self.role, None)
        else:
            posts[self.role] = self.post

    def reversal(self, ledger: "Ledger") -> Reversal:
        before = ledger.incidents[self.incident].posts.get(self.role)
        return Reversal(f"role {self.role} {self.incident}", RoleHandedOver(self.incident, self.role, before))


@dataclass(frozen=True, slots=True)
class Alarm:
    """An alert that repeats until one of those who got it sends `ack`."""

    subject: str  # A newer alarm on the same subject replaces it.
    text: str
    roles: tuple[Role, ...]
    hospital: str | None
    sent_at: datetime
    patients: tuple[Patient, ...] = ()  # As they stood when it was raised.
    repeats: int = 0

    def has_lapsed(self, ledger: "Ledger") -> bool:
        """Whether every patient whom it was about has moved on."""
        for then in self.patients:
            now = ledger.patients[then.id]
            if now.inbound and (now.hospital, now.awaits_transfer) == (then.hospital, then.awaits_transfer):
                return False
        return bool(self.patients)


@dataclass(frozen=True)
class AlarmRaised(Event, kind="alarm_raised"):
    incident: int
    alarm: Alarm

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].alarms[self.alarm.subject] = self.alarm


@dataclass(frozen=True)
class AlarmRepeated(Event, kind="alarm_repeated"):
    incident: int
    subject: str

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        alarms = ledger.incidents[self.incident].alarms
        alarm = alarms[self.subject]
        alarms[self.subject] = replace(alarm, sent_at=entry.recorded, repeats=alarm.repeats + 1)


@dataclass(frozen=True)
class AlarmEnded(Event, kind="alarm_ended"):
    incident: int
    subject: str
    acknowledged: bool  # Otherwise its cause went away.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].alarms.pop(self.subject, None)
