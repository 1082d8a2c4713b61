"""A message that could not be delivered becomes a job for a person."""

from dataclasses import replace

from bot import phrases
from bot.ledger.beds import NoticeFailed
from bot.messages import Kind, Outgoing
from bot.region.roles import Role
from bot.roster import Recipient, phone
from bot.turn import Turn
from prompts import say


def report(turn: Turn, failed: Outgoing) -> None:
    roster, incident = turn.roster, turn.ledger.incidents.get(failed.incident or 0)
    person = roster.person(failed.to)
    patients = [
        turn.ledger.patients[id] for id in dict.fromkeys(failed.patients) if id in turn.ledger.patients
    ]
    hospital = person.hospital if person and patients else None
    if incident and hospital:
        turn.record(NoticeFailed(incident.id, hospital, tuple(patient.id for patient in patients)))
    name = person.name if person else failed.to
    text = say(
        "delivery.failed",
        name=hospital if hospital and len(roster.staff(hospital, incident)) == 1 else name,
        tags=phrases.tags(patients, 100),
        kind=failed.kind,
        text=None if failed.confidential or failed.kind is Kind.SUMMARY else phrases.quote(failed.text, 300),
        phone=phone(person) if person else None,
    )
    author = roster.person(failed.author) if failed.kind is not Kind.POLL else None
    base = [holder for holder in roster.holders([Role.BASE], incident) if holder.id != failed.to]
    readers: list[Recipient] = base or roster.holders([Role.DUTY], incident)
    if author:
        readers.append(author)
    turn.tell((reader for reader in readers if reader.id != failed.to), Kind.ALERT, text, incident)
    turn.outgoing[:] = [replace(message, about_failure=True) for message in turn.outgoing]
