"""Advice in words: why this hospital, or why none and whom to ask."""

from collections.abc import Sequence

from bot import phrases, plan_rules
from bot.advice import situation
from bot.advice.planner import Advice
from bot.capacity import figure
from bot.region.model import Hospital
from bot.turn import Turn
from prompts import say


def reason(advice: Advice) -> str:
    """`trauma center, 12 min`. The same for patients who go to one hospital on the same grounds."""
    case, offer = advice.case, advice.offer
    assert offer
    return say(
        "advice.reason",
        has=[capability for capability in case.wants if capability in offer.capabilities],
        lacks=[capability for capability in case.wants if capability not in offer.capabilities],
        spared=advice.spared,
        offer=offer,
        stale=case.category in offer.stale,
        planned=case.category in offer.planned,
    )


def by_hospital(turn: Turn, placed: Sequence[Advice]) -> list[str]:
    groups: dict[tuple[str, str, str], list[Advice]] = {}
    for advice in placed:
        assert advice.offer
        groups.setdefault((advice.case.category, advice.offer.code, reason(advice)), []).append(advice)
    return [
        say(
            "advice.group",
            tags=phrases.tags(turn.ledger.patients[advice.case.id] for advice in group),
            category=category,
            hospital=code,
            reason=why,
            left=group[0].left,
        )
        for (category, code, why), group in groups.items()
    ]


def nothing_fits(turn: Turn, unplaced: Sequence[Advice]) -> str:
    patients = [turn.ledger.patients[advice.case.id] for advice in unplaced]
    sickest = unplaced[0]
    given_to_others = any(_free(turn, sickest, hospital) for hospital in _suitable(turn, sickest))
    return phrases.sentence(
        say("advice.nothing_fits", tags=phrases.tags(patients, 10), given_to_others=given_to_others),
        whom_to_poll(turn, unplaced),
    )


def whom_to_poll(turn: Turn, wanting: Sequence[Advice], capability: str | None = None) -> str:
    """Hospitals that could take one of these patients, and have not said whether they have a bed."""
    unasked: dict[str, Hospital] = {}
    kinds = {(a.case.category, a.case.adult, turn.ledger.patients[a.case.id].step): a for a in wanting}
    for advice in kinds.values():
        for hospital in _suitable(turn, advice):
            bed = figure(turn.ledger, turn.region, hospital.code, advice.case.category)
            unknown = bed.source == "none" or (hospital.mutual_aid and bed.source == "plan")
            if (unknown or bed.stale(turn.region, turn.now)) and capability in (None, *hospital.capabilities):
                unasked[hospital.code] = hospital
    if capability:
        return say("advice.could_poll", codes=list(unasked), capability=capability) if unasked else ""
    aid = [code for code, hospital in unasked.items() if hospital.mutual_aid]
    others = [h.code for h in turn.region.hospitals if h.mutual_aid and h.code not in unasked]
    return say("advice.poll", aid=aid, local=[code for code in unasked if code not in aid], others=others)


def _suitable(turn: Turn, advice: Advice) -> list[Hospital]:
    patient = turn.ledger.patients[advice.case.id]
    incident = turn.ledger.incidents[patient.incident]
    return [
        hospital
        for hospital in turn.region.hospitals
        if not (advice.case.adult and situation.children_only(hospital))
        and not plan_rules.barred(turn.region, incident, patient, hospital)
    ]


def _free(turn: Turn, advice: Advice, hospital: Hospital) -> bool:
    bed = figure(turn.ledger, turn.region, hospital.code, advice.case.category)
    return (bed.left or 0) > 0 and (bed.source == "report" or not hospital.mutual_aid)
