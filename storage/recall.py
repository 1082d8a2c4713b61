"""Looking things up for the board, which shows more of the past than the ledger keeps in memory."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import select

from storage.journal import StoredEvent
from storage.outbox import State, StoredOutgoing
from storage.tables import events, inbox, outbox
from storage.transaction import Transaction

_PAGE = 1000
_EVENT = events.c[StoredEvent._fields]
_OUTGOING = outbox.c[StoredOutgoing._fields]


def latest_events(
    transaction: Transaction, incident: int, kinds: Collection[str], positions: range, most: int
) -> list[StoredEvent]:
    """The newest first."""
    query = select(*_EVENT).where(
        events.c.incident == incident,
        events.c.kind.in_(kinds),
        events.c.id >= positions.start,
        events.c.id < positions.stop,
    )
    rows = transaction.batch.execute(query.order_by(events.c.id.desc()).limit(most))
    return [StoredEvent._make(row) for row in rows]


def page_of_events(
    transaction: Transaction, incidents: Collection[int], after: int
) -> list[tuple[int, StoredEvent]]:
    """Each with its position, in order. Empty at the end."""
    query = select(events.c.id, *_EVENT).where(events.c.incident.in_(incidents), events.c.id > after)
    rows = transaction.batch.execute(query.order_by(events.c.id).limit(_PAGE))
    return [(row[0], StoredEvent._make(row[1:])) for row in rows]


def failed(transaction: Transaction, incident: int, since: datetime, until: datetime) -> list[StoredOutgoing]:
    query = select(*_OUTGOING).where(
        outbox.c.state == State.FAILED,
        (outbox.c.incident == incident) | outbox.c.incident.is_(None),
        outbox.c.updated_at.between(since, until),
    )
    rows = transaction.batch.execute(query.order_by(outbox.c.id.desc()).limit(_PAGE))
    return [StoredOutgoing._make(row) for row in rows]


def caused_by(transaction: Transaction, channel: str, key: str) -> list[StoredOutgoing]:
    """What was queued because of one incoming message."""
    message = select(inbox.c.id).where(inbox.c.channel == channel, inbox.c.key == key)
    query = select(*_OUTGOING).where(outbox.c.message_id == message.scalar_subquery())
    return [StoredOutgoing._make(row) for row in transaction.batch.execute(query.order_by(outbox.c.id))]
