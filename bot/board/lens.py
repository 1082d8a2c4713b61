"""What a session may see. Everyone with the same lens shares one picture."""

from dataclasses import dataclass
from datetime import datetime

from bot.commands import COMMANDS
from bot.commands.lookup import LATE_ARRIVALS
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.state import Ledger
from bot.region.roles import COMMAND, CONTROL, Role
from bot.sign_in import Session


@dataclass(frozen=True, slots=True)
class Wish:
    """What a browser asks for. It can narrow the view, and never widen it."""

    incident: int | None = None
    own_hospital: bool = False  # For a nurse who also holds another role.


@dataclass(frozen=True, slots=True)
class Lens:
    incident: int | None  # The one on show.
    incidents: tuple[int, ...]  # All that may be shown.
    hospital: str | None  # Only this hospital's patients and beds, and the totals.
    oversees: bool  # Other people's questions, requests and failed deliveries.
    sees_beds: bool

    def sees(self, patient: Patient) -> bool:
        return patient.incident in self.incidents and self.hospital in (None, patient.hospital)


def lens_for(ledger: Ledger, session: Session, wish: Wish, now: datetime) -> Lens:
    person = session.person
    ids = tuple(i.id for i in _current(ledger, now) if session.guest_of in (None, i.id))
    at_hospital = person.roles == {Role.HOSPITAL} or (wish.own_hospital and Role.HOSPITAL in person.roles)
    if at_hospital and person.hospital is None:
        ids = ()  # Without its hospital, this lens would be everyone's.
    return Lens(
        incident=wish.incident if wish.incident in ids else _foremost(ledger, person.id, ids),
        incidents=ids,
        hospital=person.hospital if at_hospital else None,
        oversees=not at_hospital and bool(person.roles & (CONTROL | COMMAND)),
        sees_beds=bool(person.roles & COMMANDS["beds"].roles),
    )


def _current(ledger: Ledger, now: datetime) -> list[Incident]:
    """Those that drew on today's beds, for as long as they take arrivals."""
    return [
        incident
        for incident in ledger.incidents.values()
        if incident.beds is ledger.beds and now - (incident.closed_at or now) <= LATE_ARRIVALS
    ]


def _foremost(ledger: Ledger, person: str, ids: tuple[int, ...]) -> int | None:
    """The one that the person's commands belong to, or else the newest."""
    still_open = [id for id in ids if id in ledger.open]
    chosen = ledger.people.chosen.get(person)
    return chosen if chosen in still_open else max(still_open or ids, default=None)
