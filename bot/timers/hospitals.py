"""A diversion that may have been forgotten, and a transfer that is behind the plan's clock."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from bot import phrases
from bot.ledger.hospitals import DiversionQueried, Transfer, TransferChased
from bot.ledger.incidents import Incident
from bot.ledger.state import Ledger
from bot.messages import Kind
from bot.region.model import Region
from bot.region.plan import Urgency
from bot.region.roles import Role
from bot.summaries.hospitals import diversion_line
from bot.telling import alarms
from bot.turn import Turn
from prompts import say


@dataclass(frozen=True, slots=True)
class Limit:
    at: datetime
    minutes: float
    on: Literal["coming", "leaving", "waiting"]


def diversion_deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    return list(_reminders(ledger, region).values())


def query_diversions(turn: Turn) -> None:
    """A diversion never lapses by itself: only the hospital knows whether the scanner is back."""
    for code, due in _reminders(turn.ledger, turn.region).items():
        if due > turn.now:
            continue
        incident = turn.ledger.open_incidents()[-1]
        turn.record(DiversionQueried(incident.id, code))
        staff = turn.roster.staff(code, incident)
        text = say(
            "diversion.reminder", line=diversion_line(turn, incident, code), code=None if staff else code
        )
        turn.tell(staff or turn.roster.holders([Role.BASE], incident), Kind.NOTICE, text, incident)


def _reminders(ledger: Ledger, region: Region) -> dict[str, datetime]:
    reminded = ledger.diversions.reminded_at
    return {
        code: max(diversion.renewed_at, reminded.get(code, diversion.at)) + region.timers.diversion
        for code, diversion in ledger.diversions.on.items()
        if ledger.open
    }


def transfer_deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    return [limit.at for incident in _with_transfers(ledger) for _, limit in _running(region, incident)]


def chase_transfers(turn: Turn) -> None:
    for incident in _with_transfers(turn.ledger):
        for transfer, limit in _running(turn.region, incident):
            if limit.at > turn.now:
                continue
            turn.record(TransferChased(incident.id, transfer.number, limit.at))
            patient = turn.ledger.patients[transfer.patient]
            text = say("transfer.late", t=transfer, p=patient, who=phrases.who(patient), limit=limit)
            alarms.sound(
                turn,
                incident,
                "transfer",
                patient.label,
                text,
                roles=[Role.BASE],
                hospital=transfer.sending,
                patients=[patient],
            )


def _with_transfers(ledger: Ledger) -> list[Incident]:
    """Closed ones too: a hospital may find hours later that it must send a patient on."""
    return [incident for incident in ledger.incidents.values() if incident.hospitals.transfers]


def limit_of(region: Region, transfer: Transfer) -> Limit:
    """The next thing that must happen. If nobody reports the ambulance, the clock runs from the request."""
    rule = region.plan.transfers.get(transfer.urgency or "", Urgency())
    if transfer.ambulance_at and rule.leaves_within:
        return _after(transfer.ambulance_at, rule.leaves_within, "leaving")
    if rule.comes_within and not transfer.ambulance_at:
        return _after(transfer.requested_at, rule.comes_within, "coming")
    minutes = rule.leaves_within or region.timers.without_eta.total_seconds() / 60
    return _after(transfer.requested_at, minutes, "waiting")


def _after(start: datetime, minutes: float, on: Literal["coming", "leaving", "waiting"]) -> Limit:
    return Limit(start + timedelta(minutes=minutes), minutes, on)


def _running(region: Region, incident: Incident) -> list[tuple[Transfer, Limit]]:
    latest = {transfer.patient: transfer for transfer in incident.hospitals.transfers.values()}
    running = []
    for id, transfer in latest.items():
        patient = incident.roll.all.get(id)
        ended_by_close = incident.closed_at is not None and transfer.requested_at <= incident.closed_at
        if patient and patient.awaits_transfer and not ended_by_close:
            limit = limit_of(region, transfer)
            if (transfer.number, limit.at) not in incident.hospitals.chased:
                running.append((transfer, limit))
    return running
