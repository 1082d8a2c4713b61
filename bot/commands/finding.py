"""`find`: the one command that shows names, to those who may know them and by a route that may carry them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from bot import reunification
from bot.commands.declaration import command
from bot.commands.lookup import incident_of, visible_incidents
from bot.commands.naming import differ, sex_and_age
from bot.language.private import only_tag
from bot.ledger.hospitals import Disposition
from bot.ledger.identities import Uninjured
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.region.roles import Role
from bot.request import Request
from bot.searching import GOOD_FIT, Record, read_query
from prompts import say

_MOST = 5  # Candidates in one answer.
_FAR_BEHIND = 0.4  # Beside a record that fits both names, one that fits a single name is noise.
_EXACT = 3


@dataclass(frozen=True, slots=True)
class Candidate:
    score: float
    incident: Incident
    who: Patient | Uninjured


@command(
    "find",
    aliases=("search",),
    roles=reunification.KNOW_ALL | {Role.HOSPITAL, Role.MORGUE},
    plan_adds=lambda plan: plan.names.also_seen_by,
    examples={Role.REUNIFICATION: ("find First Last", "find M 40 beard")},
    basic_for=frozenset({Role.REUNIFICATION, Role.MORGUE}),
    private=True,
)
def find(request: Request) -> None:
    # A family does not know which incident it was. With none, `incident_of` says so.
    incidents = visible_incidents(request) or [incident_of(request)]
    if len(incidents) == 1 or incidents[0].drill:
        incidents = [request.concerns(incidents[0])]
    found = sorted((c for i in incidents for c in _candidates(request, i) if c.score), key=lambda c: -c.score)
    found = [candidate for candidate in found if candidate.score > found[0].score - _FAR_BEHIND]
    shown = [candidate for candidate in found if _may_show(request, candidate)]
    # The dead and the withheld get the same words, so that neither can be told from the other.
    hidden = len(found) - len(shown)
    referred = say("reunification.referred", count=hidden) if hidden else None
    if shown:
        lines = [_worded(request, candidate, len(incidents) > 1) for candidate in shown[:_MOST]]
        more = len(shown) - len(lines)
        request.confide(say("reunification.candidates", lines=lines, more=more, referred=referred))
    else:
        request.confide(referred or _nobody(request, incidents))


def _candidates(request: Request, incident: Incident) -> Iterator[Candidate]:
    text = request.cursor.rest()
    query, tag = read_query(text), only_tag(text)
    tagged = {patient.id for patient in incident.roll.find(tag)} if tag else set()
    for patient in _searchable(request, incident):
        identity = incident.identities.of(patient.id)
        score = query.score(Record(identity.name, identity.description, patient.sex, patient.age))
        yield Candidate(_EXACT if patient.id in tagged else score, incident, patient)
    if reunification.may_know_uninjured(request.sender):
        for person in incident.identities.uninjured.values():
            known = ", ".join(filter(None, (person.notes, person.phone)))
            score = query.score(Record(person.name, known, person.sex, person.age))
            numbered = request.cursor.words() == ["blue", str(person.number)]
            yield Candidate(_EXACT if numbered else score, incident, person)


def _searchable(request: Request, incident: Incident) -> list[Patient]:
    region, sender = request.turn.region, request.sender
    return [p for p in incident.roll.all.values() if reunification.may_search(region, sender, incident, p)]


def _may_show(request: Request, candidate: Candidate) -> bool:
    incident, patient = candidate.incident, candidate.who
    if isinstance(patient, Uninjured):
        return True
    in_charge = request.may(reunification.KNOW_DEATHS) or reunification.has(request.sender, patient)
    if incident.identities.of(patient.id).withheld and not in_charge:
        return False
    return reunification.may_know(request.turn.region, request.sender, incident, patient)


def _worded(request: Request, candidate: Candidate, among_several: bool) -> str:
    turn, incident, who = request.turn, candidate.incident, candidate.who
    shared = {
        "incident": incident.name if among_several else None,
        "person": sex_and_age(who.sex, who.age),
        "partly": candidate.score < GOOD_FIT,
    }
    if isinstance(who, Uninjured):
        time_in, time_out = turn.clock(who.time_in), turn.clock(who.time_out)
        return say("reunification.uninjured", u=who, time_in=time_in, time_out=time_out, **shared)
    identity, outcome = incident.identities.of(who.id), incident.hospitals.outcomes.get(who.id)
    return say(
        "reunification.patient",
        p=who,
        identity=identity,
        disputed=any(differ(one.text, other.text) for one, other in combinations(identity.namings, 2)),
        dead=reunification.is_dead(incident, who),
        discharged=outcome is not None and outcome.disposition is Disposition.DISCHARGED,
        arrived=turn.clock(who.arrived_at),
        **shared,
    )


def _nobody(request: Request, incidents: list[Incident]) -> str:
    unnamed = sum(not i.identities.of(p.id).name for i in incidents for p in _searchable(request, i))
    return say("reunification.no_candidate", limited=not request.may(reunification.KNOW_ALL), unnamed=unnamed)
