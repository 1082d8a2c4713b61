"""Who may see the board: a link that works once opens a session, which lasts no longer than its roles."""

from base64 import b32encode
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from hashlib import sha256

from bot.ledger.sign_ins import Grant, LinkIssued, SignedIn
from bot.ledger.state import Ledger
from bot.messages import Address, Outgoing
from bot.region.model import Person, Region
from bot.roster import Roster
from bot.turn import Turn

WEB = "web"  # The channel of a chat that is a browser's command box.
LINK_LIFE = timedelta(minutes=10)
SESSION_LIFE = timedelta(hours=24)

_TOKEN_BYTES = 15  # 24 characters, so that the link fits one text.


@dataclass(frozen=True, slots=True)
class Session:
    digest: str
    person: Person
    address: Address  # What is typed on the board counts as sent from here.
    guest_of: int | None


def is_for_the_page(message: Outgoing) -> bool:
    """An answer to the command box. One that holds a name or a code goes on to the person's phone."""
    return bool(message.route) and message.route[0].channel == WEB and not message.confidential


def digest(secret: str) -> str:
    """The secrets are random and long, so a fast hash is enough."""
    return sha256(secret.encode(errors="replace")).hexdigest()


def token_from(entropy: str) -> str:
    """Letters and digits only: chat markup and a phone's link detector leave those alone."""
    return b32encode(sha256(f"link {entropy}".encode()).digest()[:_TOKEN_BYTES]).decode().lower()


def link_to(url: str, token: str) -> str:
    return f"{url}/in/{token}"


def issue(turn: Turn, person: Person, address: Address, token: str, life: timedelta = LINK_LIFE) -> None:
    link = Grant(
        digest=digest(token),
        person=person.id,
        address=address,
        roles=tuple(sorted(person.roles)),
        hospital=person.hospital,
        guest_of=turn.roster.guest_of(person),
        expires_at=turn.now + life,
    )
    turn.record(LinkIssued(link))


def usable_link(ledger: Ledger, region: Region, token: str, now: datetime) -> Grant | None:
    link = ledger.guests.sign_ins.links.get(digest(token))
    return link if link and now < link.expires_at and _holder(ledger, region, link) else None


def redeem(turn: Turn, token: str, secret: str) -> None:
    if link := usable_link(turn.ledger, turn.region, token, turn.now):
        turn.author = link.person
        session = replace(link, digest=digest(secret), expires_at=turn.now + SESSION_LIFE)
        turn.record(SignedIn(link.digest, session))


def session(ledger: Ledger, region: Region, session_digest: str, now: datetime) -> Session | None:
    grant = ledger.guests.sign_ins.sessions.get(session_digest)
    if grant is None or _has_expired(ledger, grant, now):
        return None
    person = _holder(ledger, region, grant)
    return Session(grant.digest, person, grant.address, grant.guest_of) if person else None


def lapsed(ledger: Ledger, region: Region, now: datetime) -> list[str]:
    """What to sign out for good, so that a role which comes back does not revive an old browser."""
    sign_ins = ledger.guests.sign_ins
    sessions = [each for each in sign_ins.sessions if not session(ledger, region, each, now)]
    return sessions + [link.digest for link in sign_ins.links.values() if not _holder(ledger, region, link)]


def _has_expired(ledger: Ledger, grant: Grant, now: datetime) -> bool:
    """A wall display must not go dark in the middle of an incident."""
    under_way = any(incident.opened_at < grant.expires_at for incident in ledger.open.values())
    return now >= grant.expires_at and not under_way


def _holder(ledger: Ledger, region: Region, grant: Grant) -> Person | None:
    """The person, if they are still all that they were."""
    roster = Roster(ledger, region)
    person = roster.person_at(grant.address)
    if person is None or person.id != grant.person or not person.roles.issuperset(grant.roles):
        return None
    same_place = (person.hospital, roster.guest_of(person)) == (grant.hospital, grant.guest_of)
    return person if same_place and person.roles else None
