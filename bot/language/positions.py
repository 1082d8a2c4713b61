"""Positions and people, as they are called on a scene."""

from collections.abc import Sequence

from rapidfuzz import fuzz

from bot.language.tokens import Cursor, tokenise
from bot.region.model import Person
from bot.region.roles import Role
from bot.region.spelling import bare

_ALSO_CALLED = {
    Role.MEDCOMM: ("med comm", "med com", "medcom", "medical communications"),
    Role.TRANSPORT: ("transportation",),
    Role.IC: ("incident commander", "incident command", "commander", "command"),
    Role.GROUP: ("medical group", "medical branch", "branch"),
    Role.SUPPLY: ("supplies", "medical supply"),
}
_RANKS = ("unit", "leader", "officer", "manager", "supervisor", "director", "coordinator")


def read_role(cursor: Cursor, base: str) -> Role | None:
    """`base` is the plan's name for that role."""
    if cursor.skip_phrase(base.lower()):
        return Role.BASE
    for role in Role:
        if cursor.skip_phrase(*_ALSO_CALLED.get(role, ()), role):
            cursor.skip_all(_RANKS)
            return role
    return None


def people_called(typed: str, people: Sequence[Person]) -> list[Person]:
    """Those whom it names exactly, by the closest kind of match that there is."""
    key = bare(typed)
    said = {token.word for token in tokenise(typed)}
    matches = (
        [person for person in people if key == bare(person.id)],
        [person for person in people if key == bare(person.name)],
        [person for person in people if key in person.roles or key == bare(person.hospital or "")],
        [person for person in people if said <= {token.word for token in tokenise(person.name)}],
    )
    return next((found for found in matches if found and key), [])


def near_people(typed: str, people: Sequence[Person]) -> list[Person]:
    key = bare(typed)
    return [
        p
        for p in people
        if any(fuzz.ratio(key, bare(name)) >= 75 for name in (p.id, p.name, *p.name.split()))
    ]
