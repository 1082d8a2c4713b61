"""Messages to send, how far each has got, and the receipts that have yet to be read."""

from collections.abc import Collection, Sequence
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import ColumnElement, bindparam, func, or_, select

from storage.batch import Batch
from storage.tables import outbox, receipts


class State(StrEnum):
    WAITING = "waiting"
    SENT = "sent"  # A provider took it. A receipt may yet send it back to wait.
    DELIVERED = "delivered"
    SUPERSEDED = "superseded"
    FAILED = "failed"
    REHEARSED = "rehearsed"  # Never to be sent.


class StoredOutgoing(NamedTuple):
    recipient: str
    kind: str
    incident: int | None
    text: str
    details: str


class Queued(NamedTuple):
    id: int
    state: State
    progress: str | None
    queued_at: datetime
    outgoing: StoredOutgoing


class Change(NamedTuple):
    id: int
    state: State
    progress: str


class StoredReceipt(NamedTuple):
    id: int
    reference: str
    outcome: str
    reason: str


# The other states are final, whatever a process that has lost the lead may still believe.
_UPDATE = outbox.update().where(
    outbox.c.id == bindparam("row"), or_(outbox.c.state == State.WAITING, outbox.c.state == State.SENT)
)


class Outbox:
    def __init__(self, batch: Batch) -> None:
        self._batch = batch

    def add(self, outgoing: StoredOutgoing, message_id: int | None, state: State, now: datetime) -> None:
        head = self._batch.head
        head.last_outgoing += 1
        self._batch.add(
            outbox,
            id=head.last_outgoing,
            message_id=message_id,
            queued_at=now,
            state=state.value,
            updated_at=now,
            **outgoing._asdict(),
        )

    def waiting(self, after: int = 0) -> list[Queued]:
        return self._find((outbox.c.state == State.WAITING) & (outbox.c.id > after))

    def get(self, ids: Collection[int]) -> list[Queued]:
        return self._find(outbox.c.id.in_(ids)) if ids else []

    def update(self, changes: Sequence[Change], now: datetime) -> None:
        if changes:
            rows = [
                {"row": id, "state": state.value, "progress": progress, "updated_at": now}
                for id, state, progress in changes
            ]
            self._batch.execute(_UPDATE, rows)

    def count(self) -> dict[State, int]:
        counts = select(outbox.c.state, func.count()).group_by(outbox.c.state)
        return {State(state): count for state, count in self._batch.execute(counts)}

    def add_receipt(self, reference: str, outcome: str, reason: str, now: datetime) -> None:
        head = self._batch.head
        head.last_receipt += 1
        self._batch.add(
            receipts,
            id=head.last_receipt,
            reference=reference,
            outcome=outcome,
            reason=reason,
            received_at=now,
        )

    def receipts(self, after: int, limit: int) -> list[StoredReceipt]:
        unread = select(*receipts.c[StoredReceipt._fields]).where(receipts.c.id > after)
        rows = self._batch.execute(unread.order_by(receipts.c.id).limit(limit))
        return [StoredReceipt._make(row) for row in rows]

    def drop_receipts(self, through: int) -> None:
        self._batch.execute(receipts.delete().where(receipts.c.id <= through))

    def _find(self, condition: ColumnElement[bool]) -> list[Queued]:
        columns = outbox.c["id", "state", "progress", "queued_at", *StoredOutgoing._fields]
        rows = self._batch.execute(select(*columns).where(condition).order_by(outbox.c.id))
        return [
            Queued(id, State(state), progress, queued_at, StoredOutgoing._make(outgoing))
            for id, state, progress, queued_at, *outgoing in rows
        ]
