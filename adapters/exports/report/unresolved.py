"""Everything that someone must still look into."""

from collections.abc import Iterable

from adapters.exports.case import Case
from adapters.exports.forms import cells
from adapters.exports.report.hospitals import responses
from bot.ledger.patients import Patient
from bot.summaries.exceptions import is_held, unaccounted, untold
from prompts import say


def unresolved(case: Case) -> list[tuple[str, list[str]]]:
    """Each heading with all that comes under it, the gravest first."""
    incident, missing = case.incident, unaccounted(case.incident)
    beds = [(code, category, bed) for code in case.hospitals for category, bed in case.beds(code).items()]
    found = {
        "on_scene": _tags(patient for patient in missing if patient.on_scene),
        "unconfirmed": [say("report.bound_for", p=p) for p in missing if p.inbound and not p.on_scene],
        "held": [say("report.bound_for", p=patient) for patient in missing if is_held(incident, patient)],
        "uncounted": _count_gap(case),
        "unmatched": [say("report.bound_for", p=patient) for patient in incident.roll.unmatched.values()],
        "untold": _tags(untold(incident)),
        "no_category": _tags(patient for patient in case.patients if patient.category is None),
        "questions": [say("report.question", q=q, subject=case.typed(q.subject)) for q in case.unanswered],
        "silent": _silent(case),
        "over": [
            say("report.over_by", hospital=code, category=category, over=-bed.left)
            for code, category, bed in beds
            if bed.left and bed.left < 0
        ],
        "diverting": list(incident.diversions.on),
        "requests": [
            say("report.request", number=need.number, text=case.typed(need.text))
            for need in incident.scene.needs.values()
            if not need.filled_at
        ],
        "signed_in": [str(n) for n, person in incident.identities.uninjured.items() if not person.time_out],
    }
    return [(say(f"report.unresolved_{name}"), items) for name, items in found.items() if items]


def _tags(patients: Iterable[Patient]) -> list[str]:
    return [patient.label for patient in patients]


def _count_gap(case: Case) -> list[str]:
    counts, tagged = case.incident.scene.counts, len(cells.from_scene(case))
    if counts and counts[-1].total > tagged:
        return [say("report.count_gap", counted=counts[-1].total, tagged=tagged)]
    return []


def _silent(case: Case) -> list[str]:
    """A poll that went out just before the scene was clear is no failing."""
    patience = case.region.timers.escalate
    cleared_at = case.cleared_at or case.ended_at
    return [
        say("report.silent_since", hospital=code, time=case.clock(hospital.silent_since))
        for code, hospital in responses(case).items()
        if hospital.silent_since and (not hospital.waits or cleared_at - hospital.silent_since >= patience)
    ]
