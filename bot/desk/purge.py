"""Which old incidents can go, and their removal.

A purge removes a beginning of history, never a piece from its middle: incidents that were open together drew
on the same beds, and neither's record makes sense without the other's.
"""

from dataclasses import dataclass
from datetime import datetime

from bot.desk.desk import Desk
from bot.desk.fold import Fold
from bot.desk.records import store_entry
from bot.errors import UserError
from bot.ledger.events import Entry, Purged
from bot.ledger.incidents import Incident
from bot.ledger.state import Ledger
from prompts import say
from storage import Transaction
from storage import purge as stored


@dataclass(frozen=True, slots=True)
class Purge:
    cutoff: datetime
    incidents: list[Incident]
    spared: list[Incident]  # Closed in time, but entangled with what stays.
    amount: stored.Amount


def plan_purge(desk: Desk, before: datetime, now: datetime) -> Purge:
    with desk.sitting(now) as sitting:
        return _plan(sitting.transaction, sitting.fold.ledger, min(before, now))


def carry_out(desk: Desk, purge: Purge, now: datetime) -> None:
    """Removes what was shown, or nothing."""
    with desk.sitting(now) as sitting:
        transaction, ledger = sitting.transaction, sitting.fold.ledger
        ids = [incident.id for incident in purge.incidents]
        current = _plan(transaction, ledger, purge.cutoff)
        if current.cutoff != purge.cutoff or [incident.id for incident in current.incidents] != ids:
            raise UserError(say("operator.purge_changed"))
        numbers = Purged(ledger.last_incident, ledger.last_patient, ledger.last_question)
        stored.remove(transaction, purge.cutoff, ids, now)
        transaction.journal.append(store_entry(Entry(numbers, now, now, None)), None)
        Fold(desk.store.name).catch_up(transaction)  # If what is left cannot be read, nothing is committed.
    desk.refresh()


def _plan(transaction: Transaction, ledger: Ledger, before: datetime) -> Purge:
    spans = [span for span in stored.spans(transaction) if span.incident in ledger.incidents]
    cutoff = before
    for span in sorted(spans, key=lambda span: span.first, reverse=True):
        if span.first < cutoff and (span.last >= cutoff or ledger.incidents[span.incident].closed_at is None):
            cutoff = span.first

    ids = sorted(span.incident for span in spans if span.first < cutoff)
    spared = [
        incident
        for incident in ledger.incidents.values()
        if incident.closed_at and incident.closed_at < before and incident.id not in ids
    ]
    return Purge(cutoff, [ledger.incidents[id] for id in ids], spared, stored.count(transaction, cutoff, ids))
