"""Writes people into the text of a region file, touching only the lines that change."""

from collections.abc import Iterable

import tomlkit

from adapters.roster.matching import Match
from bot.files import mistake
from bot.region.document import Document
from bot.region.model import Person, Region
from bot.region.roles import Role
from prompts import say

Keys = dict[str, object]


def keys_of(person: Person) -> Keys:
    """The person as the region file holds them, in the order of writing."""
    keys: Keys = {"id": person.id, "name": person.name}
    keys["roles"] = [role.value for role in Role if role in person.roles]
    if person.hospital:
        keys["hospital"] = person.hospital
    for channel in dict.fromkeys(address.channel for address in person.addresses):
        ids = [int(a.id) if channel == "telegram" else a.id for a in person.addresses if a.channel == channel]
        keys[channel] = ids if len(ids) > 1 else ids[0]
    return keys


def changed_keys(match: Match) -> Keys:
    before = keys_of(match.before) if match.before else {}
    return {key: value for key, value in keys_of(match.after).items() if before.get(key) != value}


def rewrite(document: Document, region: Region, matches: Iterable[Match]) -> str:
    """Each entry is edited by itself: given the whole file, tomlkit would regroup entries and comments."""
    if "people" in document.data and document.body(("people", 0)) is None:
        raise mistake(document.path, say("roster.inline_people"), line=document.line(("people",)))
    changes = {match.after.id: changed_keys(match) for match in matches}
    lines = list(document.lines)
    for index, person in reversed(list(enumerate(region.people))):  # Upward, so line numbers stay true.
        if (keys := changes.pop(person.id, None)) and (body := document.body(("people", index))):
            entry = tomlkit.parse("\n".join(lines[body]) + "\n")
            entry.update(keys)
            lines[body] = entry.as_string().removesuffix("\n").split("\n")
    newcomers = [f"\n[[people]]\n{tomlkit.dumps(keys)}" for keys in changes.values()]
    return "".join(["\n".join(lines).rstrip("\n"), "\n", *newcomers])
