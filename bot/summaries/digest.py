"""What others have done since the last summary, for those who were not told at once."""

from bot import phrases
from bot.ledger.incidents import Incident
from bot.ledger.patients import Origin, Patient, PatientSaved, Status
from bot.region.roles import CONTROL, Role
from bot.roster import Recipient
from bot.turn import Turn
from prompts import say

_FOR_ALL_CONTROL = ("arrived", "walked_in")


def lines(turn: Turn, incident: Incident, recipient: Recipient) -> list[str]:
    if not recipient.roles & CONTROL:
        return []
    last_authors = {e.event.patient.id: e.author for e in incident.news if isinstance(e.event, PatientSaved)}
    groups: dict[tuple[str, str | None], list[Patient]] = {}
    for id in (id for id, author in last_authors.items() if author != recipient.id):
        patient = turn.ledger.patients[id]
        what = _what_happened(_at_last_summary(incident, id), patient)
        if what in _FOR_ALL_CONTROL or (what and recipient.roles & {Role.BASE, Role.MEDCOMM}):
            place = patient.hospital if what in ("sent", "walked_in") else None
            groups.setdefault((what, place), []).append(patient)
    return [
        say("summary.news", what=what, hospital=hospital, items=_items(what, patients))
        for (what, hospital), patients in sorted(groups.items(), key=lambda group: group[0][0])
    ]


def _items(what: str, patients: list[Patient]) -> str:
    return phrases.listed(patients, 20, lambda patient: say("summary.news_item", p=patient, what=what))


def _at_last_summary(incident: Incident, id: int) -> Patient | None:
    first_news = incident.news[0]
    for entry in reversed(incident.history[id]):
        if entry.recorded < first_news.recorded and isinstance(entry.event, PatientSaved):
            return None if entry.event.patient.void else entry.event.patient
    return None


def _what_happened(before: Patient | None, now: Patient) -> str:
    if now.void:
        return "removed"
    if now.status is Status.ARRIVED and not (before and before.status is Status.ARRIVED):
        return "walked_in" if now.origin is Origin.WALK_IN else "arrived"
    if now.inbound and not (before and (before.hospital, before.status) == (now.hospital, now.status)):
        return "sent"
    if before is None:
        return "tagged"
    return "changed" if before != now else ""
