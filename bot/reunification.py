"""Who may know a name, and when to ask for a child's."""

from collections.abc import Collection

from bot import plan_rules
from bot.ledger.hospitals import Disposition
from bot.ledger.incidents import Incident
from bot.ledger.patients import Category, Patient
from bot.region.model import Person, Region
from bot.region.roles import Role
from bot.turn import Turn
from prompts import say

KNOW_ALL = frozenset({Role.REUNIFICATION, Role.DUTY})
KNOW_DEATHS = frozenset({Role.MORGUE, Role.DUTY})


def is_dead(incident: Incident, patient: Patient) -> bool:
    outcome = incident.hospitals.outcomes.get(patient.id)
    return patient.category is Category.DECEASED or bool(outcome and outcome.disposition is Disposition.DIED)


def may_know(region: Region, person: Person, incident: Incident, patient: Patient) -> bool:
    """Whether the person may be shown this patient's name beside their state or whereabouts."""
    if is_dead(incident, patient):
        return not person.roles.isdisjoint(KNOW_DEATHS)
    return may_search(region, person, incident, patient)


def may_search(region: Region, person: Person, incident: Incident, patient: Patient) -> bool:
    """Whether the person may learn that this patient fits a name, if nothing more."""
    if person.roles & KNOW_ALL or (Role.MORGUE in person.roles and is_dead(incident, patient)):
        return True
    return has(person, patient) or _added_by_plan(region, person.roles, patient.age)


def has(person: Person, patient: Patient) -> bool:
    """A patient who waits for a transfer is still with the sending hospital."""
    sending = patient.sent_on_from if patient.awaits_transfer else None
    return Role.HOSPITAL in person.roles and person.hospital in {patient.hospital, sending} - {None}


def may_know_uninjured(person: Person) -> bool:
    return not person.roles.isdisjoint(KNOW_ALL)


def _added_by_plan(region: Region, roles: Collection[Role], age: float | None) -> bool:
    rule = region.plan.names
    young_enough = rule.seen_under_age is None or (age is not None and age < rule.seen_under_age)
    return young_enough and any(role in roles for role in rule.also_seen_by)


def withheld_note(incident: Incident, patient: Patient) -> str | None:
    """For any message that says where a patient is, to someone who may be asked by the public."""
    return say("reunification.withheld_note") if incident.identities.of(patient.id).withheld else None


def child_prompt(turn: Turn, incident: Incident, patient: Patient) -> str | None:
    """Asks for a name or a description, at the change that first makes the plan want one."""
    identity = incident.identities.of(patient.id)
    if identity.name or identity.description or not _wants_name(turn.region, incident, patient):
        return None
    before = turn.before.patients.get(patient.id, patient)
    if before and _wants_name(turn.region, incident, before):
        return None
    return say("reunification.child", tag=patient.label, leaving=turn.region.plan.names.prompt != "always")


def _wants_name(region: Region, incident: Incident, patient: Patient) -> bool:
    rule = region.plan.names
    if patient.void or patient.age is None or patient.age >= rule.child_under_age:
        return False
    if rule.prompt == "out_of_county":
        return patient.hospital is not None and plan_rules.out_of_county(region, incident, patient.hospital)
    return rule.prompt == "always"
