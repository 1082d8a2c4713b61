"""The positions of an MCI plan, and the groups that the rules speak of."""

from enum import StrEnum


class Role(StrEnum):
    MEDCOMM = "medcomm"
    TRANSPORT = "transport"
    BASE = "base"
    DUTY = "duty"
    IC = "ic"
    GROUP = "group"
    TRIAGE = "triage"
    TREATMENT = "treatment"
    MORGUE = "morgue"
    STAGING = "staging"
    SUPPLY = "supply"
    CREW = "crew"
    HOSPITAL = "hospital"
    REUNIFICATION = "reunification"
    RADIO = "radio"


Roles = frozenset[Role]

CONTROL = frozenset({Role.MEDCOMM, Role.TRANSPORT, Role.BASE, Role.DUTY})
COMMAND = frozenset({Role.IC, Role.GROUP})
SCENE = frozenset({Role.TRIAGE, Role.TREATMENT, Role.MORGUE, Role.STAGING, Role.SUPPLY})
EVERYONE = frozenset(Role)
# One person often holds several jobs, so any of these may make the scene's entries.
POSITIONS = CONTROL | COMMAND | SCENE
