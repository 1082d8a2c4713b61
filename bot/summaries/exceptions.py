"""What needs a person's attention."""

from datetime import datetime

from bot import phrases, polling
from bot.capacity import figures
from bot.ledger.hospitals import Disposition
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import Category, Patient
from bot.region.model import Region
from bot.turn import Turn
from prompts import say


def overdue(region: Region, patient: Patient, now: datetime) -> bool:
    if not patient.inbound:
        return False
    if patient.eta:
        return now >= patient.eta + region.timers.past_eta
    left = patient.rerouted_at or patient.departed_at
    return left is not None and now >= left + region.timers.without_eta


def unaccounted(incident: Incident) -> list[Patient]:
    """Everyone short of a hospital, the dead and the released aside."""
    short = incident.roll.underway | {patient.id: patient for patient in held(incident)}
    return [short[id] for id in sorted(short) if short[id].category is not Category.DECEASED]


def all_overdue(turn: Turn, incident: Incident) -> list[Patient]:
    late = (p for p in incident.roll.underway.values() if overdue(turn.region, p, turn.now))
    return sorted(late, key=lambda patient: patient.id)


def held(incident: Incident) -> list[Patient]:
    return [p for p in incident.roll.all.values() if is_held(incident, p)] if incident.sites else []


def is_held(incident: Incident, patient: Patient) -> bool:
    """At a treatment site, and neither sent home from it nor dead."""
    if not incident.holds(patient):
        return False
    outcome = incident.hospitals.outcomes.get(patient.id)
    return outcome is None or outcome.disposition not in (Disposition.DISCHARGED, Disposition.DIED)


def unacknowledged(turn: Turn, incident: Incident) -> list[str]:
    return [subject for subject, alarm in incident.alarms.items() if not alarm.has_lapsed(turn.ledger)]


def untold(incident: Incident) -> list[Patient]:
    patients = ((incident.roll.all.get(id), code) for id, code in incident.untold.items())
    return [p for p, code in patients if p and p.inbound and p.hospital == code]


def lines(turn: Turn, incident: Incident, most: int = 10) -> list[str]:
    closed = incident.status is Phase.CLOSED
    questions = [q for q in turn.ledger.questions.open.values() if q.question.incident == incident.id]
    found = {
        "unaccounted": phrases.tags(unaccounted(incident) if closed else (), 100),
        "over": ", ".join(_over_capacity(turn)),
        "untold": phrases.tags(untold(incident), most),
        "overdue": phrases.tags([] if closed else all_overdue(turn, incident), most),
        "held": phrases.tags([] if closed else held(incident), most),
        "unacknowledged": phrases.listed([] if closed else unacknowledged(turn, incident), most),
        "unmatched": phrases.tags(incident.roll.unmatched.values(), most),
        "silent": phrases.listed(polling.silent(turn) if incident.status is Phase.ACTIVE else [], 100),
        "questions": phrases.listed([q.question.subject for q in questions if q.question.hangs], most),
    }
    return [say(f"summary.{name}", items=items) for name, items in found.items() if items]


def _over_capacity(turn: Turn) -> list[str]:
    return [
        say("summary.over_by", hospital=code, category=category, over=-figure.left)
        for code in polling.involved(turn)
        for category, figure in figures(turn.ledger, turn.region, code).items()
        if figure.left and figure.left < 0
    ]
