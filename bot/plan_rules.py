"""What the county's plan says about a patient, a hospital or a unit."""

from collections import Counter

from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.scene import UnitKind
from bot.region.model import Hospital, Region
from bot.region.plan import Restriction
from bot.region.spelling import bare
from prompts import say


def barred(region: Region, incident: Incident, patient: Patient, hospital: Hospital | str) -> str | None:
    """Why a diversion or the plan bars this hospital for this patient: a clause that names the hospital."""
    code = hospital if isinstance(hospital, str) else hospital.code
    if diversion := incident.diversions.on.get(code):
        return say("plan.on_diversion", hospital=code, reason=diversion.reason)
    listed = region.hospital(code)
    if listed is None or incident.medical:
        return None  # Nothing is known of an added facility, and the restrictions are for trauma.
    level = region.plan.in_force(incident.level)
    for rule in region.plan.restrictions:
        if _covers(rule, level.name, patient) and _shuts_out(rule, listed):
            label = level.label if rule.levels else None
            return say("plan.restricted", hospital=code, rule=rule, p=patient, level=label)
    return None


def _covers(rule: Restriction, level: str, patient: Patient) -> bool:
    at_level = not rule.levels or level in rule.levels
    at_step = not rule.steps or patient.step in rule.steps
    return at_level and at_step and patient.category in rule.categories


def _shuts_out(rule: Restriction, hospital: Hospital) -> bool:
    lacks = rule.needs is not None and rule.needs.lower() not in hospital.capabilities
    return lacks or hospital.code in map(str.upper, rule.not_to)


def county_of(region: Region, incident: Incident, code: str) -> str | None:
    """An added facility has a county only if the plan lists it among the neighbours."""
    if hospital := region.hospital(code):
        return hospital.county
    name = bare(incident.facilities.get(code, ""))
    for county, hospitals in region.plan.neighbours.items():
        if any(bare(listed) in name for listed in hospitals):
            return county
    return None


def out_of_county(region: Region, incident: Incident, code: str) -> bool:
    """A hospital that had to be added is taken to be a distant one."""
    hospital = region.hospital(code)
    if hospital is None:
        return code not in incident.sites
    counties = Counter(each.county for each in region.hospitals if each.county and not each.mutual_aid)
    if hospital.county is None or not counties:
        return hospital.mutual_aid or hospital.outside_region
    return hospital.county != counties.most_common(1)[0][0]


def is_bus(incident: Incident, unit: str) -> bool:
    """As it was staged, or else as it is called."""
    stay = incident.scene.latest_stay(unit)
    if stay and stay.kind:
        return stay.kind is UnitKind.BUS
    return unit.rstrip("0123456789") in ("BUS", "VAN")
