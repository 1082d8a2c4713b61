"""Decides which person each contact is. Where that would be a guess, the row is refused."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import count

from adapters.roster.cells import BadCell
from adapters.roster.contacts import Contact, ContactList
from bot.messages import Address
from bot.region.model import Person, Region
from bot.region.roles import Role
from bot.region.spelling import bare, unknown
from prompts import say


@dataclass(frozen=True, slots=True)
class Match:
    place: str
    before: Person | None  # None for someone new.
    after: Person


def match_people(listed: ContactList, region: Region) -> list[Match]:
    """One match for each person in the list; every row that has none is noted as a mistake."""
    namesakes = defaultdict(list)
    for person in region.people:
        namesakes[bare(person.name)].append(person)
    taken = {entry.id.casefold() for entry in region.people} | {room.id.casefold() for room in region.rooms}
    matches: dict[str, Match] = {}
    for contact in _distinct(listed):
        try:
            before = _identify(contact, namesakes[bare(contact.name)], region)
            if before and before.id in matches:
                raise BadCell(say("roster.listed_twice", name=contact.name, place=matches[before.id].place))
            after = _updated(before or Person(_new_id(contact, taken), "", frozenset(), ()), contact)
        except BadCell as error:
            listed.note(contact.place, str(error))
        else:
            taken.add(after.id.casefold())
            matches[after.id] = Match(contact.place, before, after)
    _note_shared_addresses(matches, listed, region)
    return list(matches.values())


def _distinct(listed: ContactList) -> list[Contact]:
    """Some lists give a person one row per role. The same name with other addresses could be anyone."""
    contacts: dict[object, Contact] = {}
    for contact in listed.contacts:
        key = contact.id or (bare(contact.name), contact.hospital)
        first = contacts.setdefault(key, contact)
        if replace(contact, place=first.place, name=first.name, roles=first.roles) == first:
            contacts[key] = replace(first, roles=first.roles | contact.roles)
        else:
            listed.note(contact.place, say("roster.listed_twice", name=contact.name, place=first.place))
    return list(contacts.values())


def _identify(contact: Contact, namesakes: list[Person], region: Region) -> Person | None:
    if contact.id:
        if person := region.person(contact.id):
            return person
        raise BadCell(unknown("mcibot id", contact.id, (person.id for person in region.people)))
    # "Charge nurse" is a different person at each hospital, unless an address shows that they moved.
    fitting = (
        [person for person in namesakes if person.hospital == contact.hospital]
        or [person for person in namesakes if _shares_address(person, contact)]
        or [person for person in namesakes if not (person.hospital and contact.hospital)]
    )
    if len(fitting) > 1:
        fitting = [person for person in fitting if _shares_address(person, contact)] or fitting
    if len(fitting) > 1:
        raise BadCell(say("roster.fits_several", name=contact.name, ids=[person.id for person in fitting]))
    return fitting[0] if fitting else None


def _shares_address(person: Person, contact: Contact) -> bool:
    return not set(person.addresses).isdisjoint(contact.addresses)


def _updated(person: Person, contact: Contact) -> Person:
    # A channel keeps its place in the order of delivery, and a new one goes last.
    addresses = _by_channel(person.addresses) | _by_channel(contact.addresses)
    person = replace(
        person,
        name=person.name if bare(person.name) == bare(contact.name) else contact.name,
        roles=contact.roles or person.roles,
        hospital=contact.hospital or person.hospital,
        addresses=tuple(address for channel in addresses.values() for address in channel),
    )
    if not person.roles:
        raise BadCell(say("roster.no_role", name=person.name))
    if not person.addresses:
        raise BadCell(say("roster.no_address", name=person.name))
    if Role.HOSPITAL in person.roles and not person.hospital:
        raise BadCell(say("roster.no_hospital", name=person.name))
    return person


def _by_channel(addresses: tuple[Address, ...]) -> dict[str, list[Address]]:
    channels = defaultdict(list)
    for address in addresses:
        channels[address.channel].append(address)
    return channels


def _new_id(contact: Contact, taken: set[str]) -> str:
    letters = unicodedata.normalize("NFKD", contact.name).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall(r"[a-z0-9]+", letters.lower().replace("'", "")))
    if not stem[:1].isalpha():
        stem = f"person-{stem}".rstrip("-")
    if stem in taken and contact.hospital:
        stem += f"-{contact.hospital.lower()}"
    candidates = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(id for id in candidates if id not in taken)


def _note_shared_addresses(matches: dict[str, Match], listed: ContactList, region: Region) -> None:
    """Judged on the roster as it would stand afterwards, so that two people can swap phones."""
    owners = {a: person for person in region.people if person.id not in matches for a in person.addresses}
    for match in matches.values():
        for address in match.after.addresses:
            owner = owners.setdefault(address, match.after)
            if owner is not match.after:
                place = matches[owner.id].place if owner.id in matches else None
                listed.note(match.place, say("roster.shared", address=address.id, owner=owner, place=place))
