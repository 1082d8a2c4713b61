"""The events, in the order in which they were committed."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import func, select

from storage.batch import Batch
from storage.tables import events

_PAGE = 2000


class StoredEvent(NamedTuple):
    kind: str
    version: int
    data: str
    at: datetime
    recorded: datetime
    author: str | None
    incident: int | None
    standing: bool


_EVENT = select(*events.c[StoredEvent._fields])


class Extent(NamedTuple):
    """The positions of an incident's first and last events."""

    first: int
    last: int


class Journal:
    def __init__(self, batch: Batch) -> None:
        self._batch = batch

    def append(self, event: StoredEvent, message_id: int | None) -> None:
        head = self._batch.head
        head.last_event += 1
        self._batch.add(events, id=head.last_event, message_id=message_id, **event._asdict())

    def after(self, position: int) -> Iterator[tuple[int, StoredEvent]]:
        """Read a page at a time, so that a long history neither fills memory nor looks like a hung client."""
        while position < self._batch.head.last_event:
            page = select(events.c.id, *events.c[StoredEvent._fields]).where(events.c.id > position)
            rows = self._batch.execute(page.order_by(events.c.id).limit(_PAGE)).all()
            if not rows:
                return
            for row in rows:
                yield row[0], StoredEvent._make(row[1:])
            position = rows[-1][0]

    def at(self, position: int) -> StoredEvent:
        return StoredEvent._make(self._batch.execute(_EVENT.where(events.c.id == position)).one())

    def standing(self, through: int) -> list[StoredEvent]:
        kept = _EVENT.where(events.c.standing, events.c.id <= through).order_by(events.c.id)
        return [StoredEvent._make(row) for row in self._batch.execute(kept)]

    def extents(self) -> list[Extent]:
        """The earliest first."""
        ends = select(func.min(events.c.id), func.max(events.c.id)).where(events.c.incident.is_not(None))
        return sorted(map(Extent._make, self._batch.execute(ends.group_by(events.c.incident))))
