"""Who holds each position in an incident, and the alerts that wait for one of them to acknowledge."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal
from bot.region.roles import Role

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True)
class RoleHandedOver(Event, kind="role_handed_over"):
    incident: int
    role: Role
    holders: tuple[str, ...] | None  # None: those whom the region file names.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        posts = ledger.incidents[self.incident].posts
        if self.holders is None:
            posts.pop(self.role, None)
        else:
            posts[self.role] = self.holders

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
    repeats: int = 0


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
