"""What the ledger knows of senders and their chats, beyond the region file."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event
from bot.messages import Address

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass
class People:
    chosen: dict[str, int] = field(default_factory=dict)  # The incident that each declared or chose.
    rooms: dict[Address, int] = field(default_factory=dict)  # The incident to which each is bound.
    opted_out: set[Address] = field(default_factory=set)
    moved: dict[Address, Address] = field(default_factory=dict)
    strangers_told: dict[Address, datetime] = field(default_factory=dict)
    unreadable: dict[str, tuple[int, datetime]] = field(default_factory=dict)  # How many in a row, and when.
    floods_refused: dict[str, datetime] = field(default_factory=dict)
    owe_drill: dict[str, None] = field(default_factory=dict)  # Hospitals that never answered its last poll.


@dataclass
class CommunicationsTest:
    at: datetime
    asked: tuple[str, ...]
    answered: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class IncidentChosen(Event, kind="incident_chosen"):
    incident: int

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.people.chosen[entry.author or ""] = self.incident


@dataclass(frozen=True)
class RoomBound(Event, kind="room_bound"):
    incident: int
    room: Address

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.people.rooms[self.room] = self.incident


@dataclass(frozen=True)
class DrillInterrupted(Event, kind="drill_interrupted"):
    """The next report from these hospitals may be meant for the drill."""

    incident: int
    hospitals: tuple[str, ...]

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.people.owe_drill = dict.fromkeys(self.hospitals)


@dataclass(frozen=True)
class ConsentChanged(Event, kind="consent_changed"):
    standing = True

    address: Address
    opted_out: bool

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        if self.opted_out:
            ledger.people.opted_out.add(self.address)
        else:
            ledger.people.opted_out.discard(self.address)


@dataclass(frozen=True)
class ChatMoved(Event, kind="chat_moved"):
    standing = True

    old: Address
    new: Address

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.people.moved[self.old] = self.new
        if self.old in ledger.people.rooms:
            ledger.people.rooms[self.new] = ledger.people.rooms.pop(self.old)


@dataclass(frozen=True)
class StrangerTold(Event, kind="stranger_told"):
    address: Address

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.people.strangers_told[self.address] = entry.recorded


@dataclass(frozen=True)
class StrangerReported(Event, kind="stranger_reported"):
    incident: int
    address: Address

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.incidents[self.incident].strangers.add(self.address)


@dataclass(frozen=True)
class UnreadableCounted(Event, kind="unreadable_counted"):
    count: int  # In a row; 0 once a message has been read.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        if self.count:
            ledger.people.unreadable[entry.author or ""] = self.count, entry.recorded
        else:
            ledger.people.unreadable.pop(entry.author or "", None)


@dataclass(frozen=True)
class FloodRefused(Event, kind="flood_refused"):
    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.people.floods_refused[entry.author or ""] = entry.recorded


@dataclass(frozen=True)
class CommunicationsTested(Event, kind="communications_tested"):
    asked: tuple[str, ...]

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.communications_test = CommunicationsTest(entry.recorded, self.asked)


@dataclass(frozen=True)
class CommunicationsConfirmed(Event, kind="communications_confirmed"):
    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        if ledger.communications_test and entry.author:
            ledger.communications_test.answered.add(entry.author)
