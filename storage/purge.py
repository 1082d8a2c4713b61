"""Removes everything from before a time."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, Table, func, select

from storage.inbox import PURGED
from storage.tables import events, inbox, marks, outbox, receipts
from storage.transaction import Transaction

# A provider may still hand over a message this recent. Its key is kept, so that it is not carried out again.
_REDELIVERY = timedelta(days=7)


class Span(NamedTuple):
    incident: int
    first: datetime
    last: datetime


class Amount(NamedTuple):
    events: int
    incoming: int
    outgoing: int


def spans(transaction: Transaction) -> list[Span]:
    """When each incident's first and last events were recorded."""
    columns = (events.c.incident, func.min(events.c.recorded), func.max(events.c.recorded))
    query = select(*columns).where(events.c.incident.is_not(None)).group_by(events.c.incident)
    return [Span._make(row) for row in transaction.batch.execute(query)]


def count(transaction: Transaction, cutoff: datetime, incidents: Collection[int]) -> Amount:
    return Amount._make(
        transaction.batch.execute(select(func.count()).select_from(table).where(doomed)).scalar_one()
        for table, doomed in _doomed(cutoff, incidents).items()
    )


def remove(transaction: Transaction, cutoff: datetime, incidents: Collection[int], now: datetime) -> None:
    execute = transaction.batch.execute
    doomed = _doomed(cutoff, incidents)
    caught_up = execute(select(func.min(marks.c.caught_up_to))).scalar() or now
    execute(events.delete().where(doomed[events]))
    execute(outbox.delete().where(doomed[outbox]))
    execute(receipts.delete().where(receipts.c.received_at < cutoff))
    execute(inbox.delete().where(inbox.c.received_at < min(cutoff, caught_up - _REDELIVERY)))
    execute(inbox.update().where(doomed[inbox]).values(sender="", text="", details="{}", handling=PURGED))
    transaction.head.generation += 1


def _doomed(cutoff: datetime, incidents: Collection[int]) -> dict[Table, ColumnElement[bool]]:
    return {
        events: (events.c.recorded < cutoff) & ~events.c.standing,
        inbox: (inbox.c.received_at < cutoff) & (inbox.c.handling != PURGED),
        outbox: (outbox.c.queued_at < cutoff) | outbox.c.incident.in_(incidents),
    }
