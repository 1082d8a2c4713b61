"""Who takes part. The drill's region holds the players and simulated people, and nobody else's address."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from adapters.drills.scenario import Part, Scenario
from bot.errors import UserError
from bot.messages import Address
from bot.region.model import Hospital, Person, Region
from bot.region.roles import Role
from bot.region.spelling import unknown
from prompts import say

_SIMULATED = (Role.MEDCOMM, Role.BASE, Role.DUTY, Role.TRIAGE, Role.TREATMENT, Role.STAGING)


@dataclass(frozen=True)
class Cast:
    region: Region
    players: tuple[Person, ...]
    hospitals: dict[Part, str]  # The code of the hospital that plays each part.
    director: Person  # Opens and ends the drill, whoever else plays.
    crews: Person  # Speaks for every simulated unit.

    def holder(self, role: Role, hospital: str | None = None) -> Person:
        """Players come first."""
        holders = (person for person in self.region.people if role in person.roles)
        return next(person for person in holders if hospital in (None, person.hospital))

    def is_played(self, role: Role) -> bool:
        return any(role in player.roles for player in self.players)


def choose_cast(region: Region, scenario: Scenario, player_ids: Sequence[str] = ()) -> Cast:
    players = tuple(dict.fromkeys(_player(region, id) for id in player_ids))
    parts = dict(_fill_parts(region, scenario))
    hospitals = tuple({h.code: h for h in (*region.hospitals, *parts.values())}.values())

    taken_roles = {role for player in players for role in player.roles}
    taken_hospitals = {player.hospital for player in players if Role.HOSPITAL in player.roles}
    director, crews = _simulated(Role.IC), _simulated(Role.CREW)
    people = (
        *players,
        director,
        crews,
        *(_simulated(role) for role in _SIMULATED if role not in taken_roles),
        *(_simulated(Role.HOSPITAL, h.code) for h in hospitals if h.code not in taken_hospitals),
    )
    codes = {part: hospital.code for part, hospital in parts.items()}
    return Cast(
        replace(region, hospitals=hospitals, people=people, rooms=()), players, codes, director, crews
    )


def _player(region: Region, id: str) -> Person:
    for person in region.people:
        if person.id.lower() == id.lower():
            return person
    cause = unknown("person", id, (person.id for person in region.people))
    raise UserError(say("drill.no_player", cause=cause))


def _simulated(role: Role, hospital: str | None = None) -> Person:
    id = f"simulated:{hospital or role}".lower()
    name = say("simulated.name", role=role, hospital=hospital)
    return Person(id, name, frozenset({role}), (Address("console", id),), hospital)


def _fill_parts(region: Region, scenario: Scenario) -> Iterator[tuple[Part, Hospital]]:
    """The region's own hospitals in their order, then made-up ones."""
    local = [hospital for hospital in region.hospitals if not hospital.mutual_aid]
    own = {
        "T": (hospital for hospital in local if "trauma" in hospital.capabilities),
        "H": (hospital for hospital in local if "trauma" not in hospital.capabilities),
    }
    codes = (f"SIM{chr(ord('A') + n)}" for n in count())
    free_codes = (code for code in codes if not region.hospital(code))
    for part in scenario.parts:
        yield part, next(own[part[0]], None) or _made_up(next(free_codes), trauma=part[0] == "T")


def _made_up(code: str, *, trauma: bool) -> Hospital:
    name = say("simulated.hospital", letter=code[-1], trauma=trauma)
    return Hospital(code, name, capabilities=frozenset({"trauma"} if trauma else ()))
