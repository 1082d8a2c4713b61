"""Who is who right now: the region file, with the ledger's guests, hand-overs, rooms and opt-outs."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from bot.ledger.guests import Guest
from bot.ledger.incidents import Incident
from bot.ledger.state import Ledger
from bot.messages import Address
from bot.region.model import Person, Region, Room
from bot.region.roles import Role

Recipient = Person | Room


@dataclass(frozen=True, slots=True)
class Roster:
    ledger: Ledger
    region: Region

    def person(self, id: str | None) -> Person | None:
        person = self.region.person(id or "") or next((p for p in self._guests() if p.id == id), None)
        return self._posted(person) if person else None

    def person_at(self, address: Address) -> Person | None:
        if person := self.region.person_at(address):
            return self._posted(person)
        guest = self.ledger.guests.at.get(address)
        if guest and guest.invitation.incident in self.ledger.open:
            return self._posted(_as_person(guest))
        return None

    def name(self, id: str | None) -> str:
        return person.name if (person := self.person(id)) else id or ""

    def guest_of(self, person: Person) -> int | None:
        """The one incident that a guest may see."""
        guest = None if self.region.person(person.id) else self.ledger.guests.at.get(person.addresses[0])
        return guest.invitation.incident if guest else None

    def people(self, roles: Iterable[Role], incident: Incident | None) -> list[Person]:
        wanted = frozenset(roles)
        return [person for person in self._everyone(incident) if person.roles & wanted]

    def holders(self, roles: Iterable[Role], incident: Incident | None) -> list[Recipient]:
        wanted = frozenset(roles)
        return [*self.people(wanted, incident), *(r for r in self.rooms(incident) if r.roles & wanted)]

    def staff(self, hospital: str, incident: Incident | None) -> list[Person]:
        guests = [p for p in self._guests(incident.id) if p.hospital == hospital] if incident else []
        people = (self._posted(person, incident) for person in (*self.region.people_of(hospital), *guests))
        return [person for person in people if Role.HOSPITAL in person.roles]

    def rooms(self, incident: Incident | None) -> list[Room]:
        """A group that was bound, and that the region file lacks, hears what the medical group hears."""
        bound = [chat for chat, id in self.ledger.people.rooms.items() if incident and id == incident.id]
        unlisted = [Room(str(c), frozenset({Role.GROUP}), (c,)) for c in bound if not self.room_at(c)]
        return [*self.region.rooms, *unlisted]

    def room_at(self, chat: Address) -> Room | None:
        return next((room for room in self.region.rooms if chat in self.route(room)), None)

    def route(self, recipient: Recipient) -> tuple[Address, ...]:
        """A phone that has opted out comes last: if it is all there is, its failure is reported."""
        people = self.ledger.people
        addresses = (people.moved.get(address, address) for address in recipient.addresses)
        return tuple(sorted(addresses, key=lambda address: address in people.opted_out))

    def _everyone(self, incident: Incident | None) -> list[Person]:
        people = [*self.region.people, *(self._guests(incident.id) if incident else ())]
        if incident and not incident.posts:
            return people
        return [self._posted(person, incident) for person in people]

    def _posted(self, person: Person, incident: Incident | None = None) -> Person:
        """With the roles held in this incident, or in any that is open."""
        incidents = [incident] if incident else self.ledger.open.values()
        if not any(each.posts for each in incidents):
            return person
        roles = frozenset(role for each in incidents for role in _roles_in(each, person))
        # Someone relieved of their only position may still be standing beside a patient.
        return replace(person, roles=roles or frozenset({Role.CREW}))

    def _guests(self, incident: int | None = None) -> list[Person]:
        return [
            _as_person(guest)
            for guest in self.ledger.guests.at.values()
            if incident in (None, guest.invitation.incident) and not self.region.person_at(guest.address)
        ]


def _roles_in(incident: Incident, person: Person) -> set[Role]:
    lost = {role for role, post in incident.posts.items() if person.id in post.relieved}
    gained = {role for role, post in incident.posts.items() if person.id in post.holders}
    return set(person.roles - lost) | gained


def _as_person(guest: Guest) -> Person:
    invitation = guest.invitation
    return Person(guest.id, guest.name, frozenset({invitation.role}), (guest.address,), invitation.hospital)


def phone(recipient: Recipient) -> str | None:
    return next((address.id for address in recipient.addresses if address.channel == "sms"), None)
