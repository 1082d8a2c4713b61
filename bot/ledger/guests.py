"""Mutual aid: invitations, and those who joined one incident with them."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event, Reversal
from bot.ledger.sign_ins import SignIns
from bot.messages import Address
from bot.region.roles import Role

if TYPE_CHECKING:
    from bot.ledger.state import Ledger

GUESS_WINDOW = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class Invitation:
    code: str
    incident: int
    role: Role
    hospital: str | None
    inviter: str
    expires_at: datetime


@dataclass(frozen=True, slots=True)
class Guest:
    id: str
    name: str
    address: Address
    invitation: Invitation


@dataclass
class Guests:
    invitations: dict[str, Invitation] = field(default_factory=dict)
    at: dict[Address, Guest] = field(default_factory=dict)
    wrong_codes: dict[Address, list[datetime]] = field(default_factory=dict)
    sign_ins: SignIns = field(default_factory=SignIns)


@dataclass(frozen=True)
class Invited(Event, kind="invited"):
    invitation: Invitation

    @property
    def incident(self) -> int:
        return self.invitation.incident

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.guests.invitations[self.invitation.code] = self.invitation

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(f"invitation {self.invitation.code}", Revoked(self.incident, self.invitation.code))


@dataclass(frozen=True)
class Revoked(Event, kind="revoked"):
    """Ends a code, and the access of everyone who joined with it."""

    incident: int
    code: str

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        guests = ledger.guests
        guests.invitations.pop(self.code, None)
        guests.at = {address: g for address, g in guests.at.items() if g.invitation.code != self.code}

    def reversal(self, ledger: "Ledger") -> Reversal:
        return Reversal(f"invitation {self.code}", None)


@dataclass(frozen=True)
class Joined(Event, kind="joined"):
    guest: Guest

    @property
    def incident(self) -> int:
        return self.guest.invitation.incident

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.guests.at[self.guest.address] = self.guest


@dataclass(frozen=True)
class WrongCodeTried(Event, kind="wrong_code_tried"):
    address: Address

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        recent = [
            at for at in ledger.guests.wrong_codes.get(self.address, ()) if entry.recorded - at < GUESS_WINDOW
        ]
        ledger.guests.wrong_codes[self.address] = [*recent, entry.recorded]
