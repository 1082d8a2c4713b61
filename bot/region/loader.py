"""Reads a region file, and refuses one that could send a message or a patient to the wrong place."""

import os
from collections.abc import Callable, Hashable
from datetime import timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from bot.files import read_text
from bot.messages import Address
from bot.region.addresses import CHANNELS, BadAddress, personal_address, room_address
from bot.region.document import Document, Place
from bot.region.model import Hospital, Person, Region, Room, Timers
from bot.region.plan import Plan
from bot.region.roles import Role
from bot.region.schema import HospitalEntry, PersonEntry, RegionFile, RoomEntry
from bot.region.shipped import built_in_plans, example_region_path
from bot.region.spelling import bare, unknown
from prompts import say

__all__ = ["example_region_path", "load_plan", "load_region", "parse_region"]


def load_plan(path: Path) -> Plan:
    return Document(path, read_text(path)).read_as(Plan)


def load_region(path: Path | str) -> Region:
    return parse_region(read_text(Path(path)), Path(path))


def parse_region(text: str, path: Path) -> Region:
    """The region that `path` would describe if it held `text`."""
    return _Loader(Document(path, text)).region()


class _Loader:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._file = document.read_as(RegionFile)
        self._codes = dict.fromkeys(hospital.code for hospital in self._file.hospitals)
        self._owners: dict[Hashable, tuple[Place, str]] = {}

    def region(self) -> Region:
        file, plan = self._file, self._plan()
        region = Region(
            name=file.name,
            plan=plan,
            timezone=ZoneInfo(file.timezone),
            hospitals=tuple(self._hospital(("hospitals", n), h, plan) for n, h in enumerate(file.hospitals)),
            people=tuple(self._person(("people", n), person) for n, person in enumerate(file.people)),
            rooms=tuple(self._room(("rooms", n), room) for n, room in enumerate(file.rooms)),
            base_hospital=self._code(("base_hospital",), file.base_hospital),
            timers=Timers(**{name: timedelta(minutes=minutes) for name, minutes in file.timers.items()}),
            messages_per_minute=file.limits.messages_per_minute,
            segments_per_second=file.sms.segments_per_second,
            names_on_telegram=file.privacy.names_on_telegram,
            repeat_until_ack=file.alerts.repeat_until_ack,
        )
        self._document.raise_mistakes()
        return region

    def _plan(self) -> Plan:
        name, plans = self._file.plan, built_in_plans()
        path = plans.get(name.lower(), self._document.path.parent / name)
        if not os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on an impossible name.)
            cause = say("files.no_plan", unknown=unknown("plan", name, plans), path=path)
            self._document.note(("plan",), cause)
            self._document.raise_mistakes()
        return load_plan(path)

    def _hospital(self, place: Place, entry: HospitalEntry, plan: Plan) -> Hospital:
        names = [("code", entry.code), ("name", entry.name), *(("aliases", a) for a in entry.aliases)]
        for key, name in names:
            self._claim(("hospital", bare(name)), name, (*place, key), entry.code)
        levels = [level.name for level in plan.levels]
        for level in entry.initial_capacity:
            if level not in levels:
                cause = say("files.no_level", given=level, plan=plan.name, levels=levels)
                self._document.note((*place, "initial_capacity", level), cause)
        return Hospital(
            code=entry.code,
            name=entry.name,
            aliases=tuple(entry.aliases),
            county=entry.county,
            capabilities=frozenset(capability.lower() for capability in entry.capabilities),
            mutual_aid=entry.mutual_aid,
            outside_region=entry.outside_region,
            initial_capacity=entry.initial_capacity,
            travel_minutes=entry.travel_minutes,
        )

    def _person(self, place: Place, entry: PersonEntry) -> Person:
        self._claim(("id", entry.id.casefold()), entry.id, (*place, "id"), entry.id)
        if Role.HOSPITAL in entry.roles and entry.hospital is None:
            self._document.note((*place, "roles"), say("files.needs_hospital"))
        return Person(
            id=entry.id,
            name=entry.name or entry.id,
            roles=frozenset(entry.roles),
            addresses=self._addresses(place, entry, personal_address),
            hospital=self._code((*place, "hospital"), entry.hospital),
        )

    def _room(self, place: Place, entry: RoomEntry) -> Room:
        self._claim(("id", entry.id.casefold()), entry.id, (*place, "id"), entry.id)
        if Role.HOSPITAL in entry.roles:
            self._document.note((*place, "roles"), say("files.hospital_room"))
        return Room(entry.id, frozenset(entry.roles), self._addresses(place, entry, room_address))

    def _addresses(
        self, place: Place, entry: PersonEntry | RoomEntry, read: Callable[[str, str], Address]
    ) -> tuple[Address, ...]:
        # The order of the keys is the order of delivery, and only the raw table remembers it.
        table, index = place
        channels = [key for key in self._document.data[str(table)][index] if key in CHANNELS]
        written = [(channel, text) for channel in channels for text in getattr(entry, channel)]
        if not written:
            offered = [channel for channel in CHANNELS if hasattr(entry, channel)]
            self._document.note(place, say("files.no_address", channels=offered))
        addresses = []
        for channel, text in written:
            try:
                address = read(channel, text)
            except BadAddress as error:
                self._document.note((*place, channel), str(error))
            else:
                self._claim(address, address.id, (*place, channel), entry.id)
                addresses.append(address)
        return tuple(dict.fromkeys(addresses))

    def _code(self, place: Place, written: str | None) -> str | None:
        if written is None:
            return None
        if written.upper() not in self._codes:
            self._document.note(place, unknown("hospital code", written, self._codes))
        return written.upper()

    def _claim(self, key: Hashable, shown: str, place: Place, owner: str) -> None:
        """An id, a hospital's name or an address must point to one entry only."""
        first, first_owner = self._owners.setdefault(key, (place, owner))
        if first[:2] != place[:2]:
            cause = say("files.duplicate", given=shown, owner=first_owner, line=self._document.line(first))
            self._document.note(place, cause)
