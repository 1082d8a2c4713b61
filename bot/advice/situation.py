"""The ledger and the county's plan, put in the planner's terms."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from bot import plan_rules
from bot.advice.planner import TRAUMA, Advice, Case, Offer, plan
from bot.capacity import figures
from bot.ledger.incidents import Incident
from bot.ledger.patients import BED_CATEGORIES, Category, Origin, Patient, Status
from bot.region.model import Hospital, Region
from bot.region.plan import Preference, Surge
from bot.region.spelling import bare
from bot.turn import Turn

_NO_STEP = 9
_LAST_TRAUMA_STEP = 3
_GOOD_COMA_SCORE = re.compile(r"\b(?:gcs|coma score)\W*(?:of )?(?:9|1[0-5])\b")
_DENIED = re.compile(r"\b(?:no|not|denies|without)\s+\w+")


def waits(incident: Incident, patient: Patient) -> bool:
    """For a hospital to be chosen: on scene, or held at a field treatment site."""
    return (patient.on_scene and patient.status is Status.ON_SCENE) or incident.holds(patient)


def advise(
    turn: Turn, first: Collection[int] = (), promised: Mapping[int, str] | None = None
) -> list[Advice]:
    """For every open incident, since they share the beds. Those in `first` go ahead of their equals."""
    ledger, region = turn.ledger, turn.region
    untagged = sum(untagged_immediate(incident) for incident in ledger.open.values())
    existing = {TRAUMA}.union(*(capabilities(region, hospital) for hospital in region.hospitals))
    ranked = []
    for incident in ledger.open.values():
        for patient in incident.roll.all.values():
            if patient.category in BED_CATEGORIES and waits(incident, patient):
                wants = tuple(
                    want for want in _wants(region, incident, patient, untagged) if want in existing
                )
                adult = patient.age is None or patient.age >= region.plan.names.child_under_age
                case = Case(patient.id, patient.category, wants, adult, (promised or {}).get(patient.id))
                turn_in_line = patient.id not in first, patient.id not in incident.scene.ready, patient.id
                ranked.append(((_severity(region, incident, patient), turn_in_line), case))

    def allowed(case: Case, code: str) -> bool:
        patient = ledger.patients[case.id]
        return not plan_rules.barred(region, ledger.incidents[patient.incident], patient, code)

    cases = [case for _, case in sorted(ranked, key=lambda pair: pair[0])]
    return plan(cases, _offers(turn), allowed, untagged_immediate=untagged)


def untagged_immediate(incident: Incident) -> int:
    """Counted by triage or on the tarps, and not yet known by tag."""
    if incident.medical:
        return 0
    red = [
        p for p in incident.roll.all.values() if p.category is Category.IMMEDIATE and p.origin is Origin.SCENE
    ]
    missing = [0]
    if incident.scene.counts:
        missing.append(incident.scene.counts[-1].figures.get(Category.IMMEDIATE, 0) - len(red))
    if incident.scene.tarps:
        count = incident.scene.tarps[-1]
        there_then = sum(1 for p in red if p.departed_at is None or p.departed_at >= count.at)
        missing.append(count.figures.get(Category.IMMEDIATE, 0) - there_then)
    return max(missing)


def _offers(turn: Turn) -> Iterable[Offer]:
    loads: Counter[str] = Counter()
    for incident in turn.ledger.open.values():
        for (code, _), count in incident.roll.load.items():
            loads[code] += count
    for hospital in hospitals(turn):
        if hospital.code in turn.ledger.diversions.on:
            continue
        beds = figures(turn.ledger, turn.region, hospital.code)
        # A neighbour has agreed to no standing figure: it must have been asked.
        known = {c: bed for c, bed in beds.items() if bed.source == "report" or not hospital.mutual_aid}
        yield Offer(
            hospital.code,
            left={category: bed.left for category, bed in known.items() if bed.left is not None},
            capabilities=capabilities(turn.region, hospital),
            load=loads[hospital.code],
            stale=frozenset(category for category, bed in known.items() if bed.stale(turn.region, turn.now)),
            planned=frozenset(category for category, bed in known.items() if bed.source == "plan"),
            minutes=hospital.travel_minutes,
            mutual_aid=hospital.mutual_aid,
            children_only=children_only(hospital),
        )


def hospitals(turn: Turn) -> list[Hospital]:
    """The region's, and those that control has added. A field treatment site is no destination to advise."""
    added = [
        Hospital(code, name, mutual_aid=True)
        for incident in turn.ledger.open.values()
        for code, name in incident.facilities.items()
        if code not in incident.sites
    ]
    return list({hospital.code: hospital for hospital in (*turn.region.hospitals, *added)}.values())


def capabilities(region: Region, hospital: Hospital) -> frozenset[str]:
    """A hospital that the plan names for a surge can treat its patients, whatever the region file lists."""
    names = {bare(name) for name in (hospital.name, *hospital.aliases)}
    surges = region.plan.surges.values()
    return hospital.capabilities | {s.prefers for s in surges if s.uses and bare(s.uses) in names}


def children_only(hospital: Hospital) -> bool:
    """A general hospital may have the pediatric capability too."""
    return "children" in hospital.name.lower()


def _severity(region: Region, incident: Incident, patient: Patient) -> tuple[int, bool, int]:
    assert patient.category
    claims = [
        word for preference in _preferences(region, incident, patient) for word in preference.first_claim
    ]
    first_claim = patient.category is Category.IMMEDIATE and _mentions(patient, claims, whole=True)
    return BED_CATEGORIES.index(patient.category), not first_claim, patient.step or _NO_STEP


def _preferences(region: Region, incident: Incident, patient: Patient) -> list[Preference]:
    level = region.plan.in_force(incident.level).name
    return [
        preference
        for preference in region.plan.preferences
        if patient.category in preference.categories and (not preference.levels or level in preference.levels)
    ]


def _wants(region: Region, incident: Incident, patient: Patient, untagged: int) -> tuple[str, ...]:
    special = {name: surge for name, surge in region.plan.surges.items() if _is_for(surge, patient)}
    declared = [surge.prefers for name, surge in special.items() if name in incident.hospitals.surges]
    needs_trauma = patient.category is Category.IMMEDIATE or (patient.step or _NO_STEP) <= _LAST_TRAUMA_STEP
    preferred = [preference.prefers for preference in _preferences(region, incident, patient)]
    if untagged:
        preferred = [capability for capability in preferred if capability != TRAUMA]
    for_injury = [] if incident.medical else [TRAUMA] if needs_trauma else []
    # Outside a surge, a scratch needs no specialist.
    specialist = [s.prefers for s in special.values() if patient.category is not Category.MINOR]
    return tuple(
        dict.fromkeys([*declared, *for_injury, *specialist, *([] if incident.medical else preferred)])
    )


def _is_for(surge: Surge, patient: Patient) -> bool:
    young = surge.up_to_age is not None and patient.age is not None and int(patient.age) <= surge.up_to_age
    return young or _mentions(patient, surge.injuries)


def _mentions(patient: Patient, words: Collection[str], *, whole: bool = False) -> bool:
    """`no burns` and `GCS 15` mention nothing, and `stable` is no stab."""
    if not patient.injuries or not words:
        return False
    injuries = _DENIED.sub("", _GOOD_COMA_SCORE.sub("", patient.injuries.lower()))
    ending = r"(?:s|bed|bing)?(?![a-z])" if whole else ""
    return any(re.search(rf"\b{re.escape(word.lower())}{ending}", injuries) for word in words)
