"""Links to the board, and the sessions that they open. Only the hashes of their secrets are kept."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event
from bot.messages import Address
from bot.region.roles import Role

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True, slots=True)
class Grant:
    """A link or a session: whose it is, and what they were when it was made."""

    digest: str
    person: str
    address: Address  # A post such as `duty` may pass to another phone, and its sessions must not follow.
    roles: tuple[Role, ...]
    hospital: str | None
    guest_of: int | None
    expires_at: datetime


@dataclass
class SignIns:
    url: str = "http://127.0.0.1:8000"  # Where `serve` listens unless told otherwise.
    links: dict[str, Grant] = field(default_factory=dict)
    sessions: dict[str, Grant] = field(default_factory=dict)


@dataclass(frozen=True)
class BoardMoved(Event, kind="board_moved"):
    """Kept in the ledger so that every process, and the command line, writes the same links."""

    standing = True

    url: str

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.guests.sign_ins.url = self.url


@dataclass(frozen=True)
class LinkIssued(Event, kind="link_issued"):
    link: Grant

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        sign_ins = ledger.guests.sign_ins
        live = [link for link in sign_ins.links.values() if link.expires_at > entry.recorded]
        sign_ins.links = {link.digest: link for link in (*live, self.link)}


@dataclass(frozen=True)
class SignedIn(Event, kind="signed_in"):
    link: str
    session: Grant

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        sign_ins = ledger.guests.sign_ins
        sign_ins.links.pop(self.link, None)
        sign_ins.sessions[self.session.digest] = self.session


@dataclass(frozen=True)
class SignedOut(Event, kind="signed_out"):
    digests: tuple[str, ...]  # Of sessions, and of links not yet used.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        sign_ins = ledger.guests.sign_ins
        for digest in self.digests:
            sign_ins.sessions.pop(digest, None)
            sign_ins.links.pop(digest, None)
