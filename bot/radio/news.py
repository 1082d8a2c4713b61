"""Radio wording for what the bot says unasked: polls, notices, reminders and summaries."""

from typing import TYPE_CHECKING

from bot.ledger.conditions import DeconSet, FootingSet
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import Patient
from bot.ledger.people import CommunicationsTested
from bot.messages import Kind, Outgoing
from bot.radio import facts, questions
from bot.region.model import Person
from bot.region.roles import Role
from prompts import say

if TYPE_CHECKING:
    from bot.turn import Turn


def word(turn: "Turn", message: Outgoing) -> str | None:
    """None unless the wording says all that matters in the message, since it will count as delivered."""
    person, incident = turn.roster.person(message.to), turn.ledger.incidents.get(message.incident or 0)
    if person is None or message.about_failure:
        return None
    hospital = person.hospital if Role.HOSPITAL in person.roles else None
    if message.buttons:
        return questions.word_for(turn, person, message.buttons)
    if incident is None:
        return say("radio.test") if _happened(turn, CommunicationsTested) else None
    if message.kind is Kind.POLL and hospital:
        return _poll(turn, incident, hospital, first=message.topic is None)
    if message.kind is Kind.SUMMARY:
        return f"{facts.standing(turn, incident)}\n{facts.totals(incident)}"
    if message.patients:
        notices = [_notice(turn, hospital, turn.ledger.patients[id]) for id in message.patients if hospital]
        return "\n".join(notices) if notices and all(notices) else None
    return _announcement(turn, incident, message, person)


def _poll(turn: "Turn", incident: Incident, hospital: str, *, first: bool) -> str:
    inbound = sum(each.roll.inbound_count(hospital) for each in turn.ledger.open.values())
    others = (turn.ledger.incidents[id] for id in turn.before.incidents if id != incident.id)
    real = not incident.drill and any(other.drill for other in others)
    lead = facts.standing(turn, incident) if first else None
    return say("radio.poll", lead=lead, ends_drill=real, inbound=inbound)


def _notice(turn: "Turn", hospital: str, after: Patient) -> str:
    """Empty unless this turn changed a patient who is, or was, this hospital's."""
    if after.id not in turn.before.patients:
        return ""
    before = turn.before.patients[after.id]
    was_theirs = before is not None and not before.void and before.hospital == hospital
    if after.hospital == hospital and not after.void:
        old_tag = before.label if before and was_theirs and before.label != after.label else None
        new = after.inbound and not was_theirs
        return say("radio.notice", new=new, record=facts.record(turn, after), old_tag=old_tag)
    if before and was_theirs:
        return say("radio.not_yours", tag=before.label, now=None if after.void else after.hospital)
    return ""


def _announcement(turn: "Turn", incident: Incident, message: Outgoing, person: Person) -> str | None:
    """Only the turn's events say what this is, so there must be no other message that it could be."""
    alike = [
        other
        for other in turn.outgoing
        if other.to == message.to and other.kind in (Kind.NOTICE, Kind.ALERT) and not other.patients
    ]
    if alike != [message]:
        return None
    if _happened(turn, DeconSet):
        return say("radio.decon", on=incident.decon)
    now = incident.status, incident.level
    before = turn.before.incidents.get(incident.id, now)
    if before is None or _happened(turn, FootingSet):
        return facts.standing(turn, incident)
    if before == now or person.roles != {Role.HOSPITAL} or not person.hospital:
        return None
    coming = (
        [] if incident.status is Phase.ACTIVE else [facts.inbound(incident.roll.inbound(person.hospital))]
    )
    return "\n".join([facts.standing(turn, incident), *coming])


def _happened(turn: "Turn", kind: type) -> bool:
    return any(isinstance(entry.event, kind) for entry in turn.entries)
