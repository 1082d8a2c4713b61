"""Gathers a transaction's new rows, so that many messages cost one statement a table."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, CursorResult, Executable, Table

from storage import tables

_READ_HEAD = tables.head.select()
_WRITE_HEAD = tables.head.update()


@dataclass
class Head:
    """The row of `tables.Head`. Changes to it are written with the batch."""

    id: int
    generation: int
    last_message: int
    last_event: int
    last_outgoing: int
    last_receipt: int
    probes: int
    first_served: datetime | None

    @property
    def blank(self) -> bool:
        return not (self.last_message or self.last_event or self.last_outgoing)


class Batch:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._rows: defaultdict[Table, list[dict[str, object]]] = defaultdict(list)
        self.head = Head(**connection.execute(_READ_HEAD).one()._asdict())
        self._stored_head = replace(self.head)

    def add(self, table: Table, /, **row: object) -> None:
        self._rows[table].append(row)

    def execute(self, statement: Executable, values: Any = None) -> CursorResult[*tuple[Any, ...]]:
        """The statement sees every row added so far."""
        self.flush()
        return self._connection.execute(statement, values)

    def flush(self) -> None:
        while self._rows:
            table, rows = self._rows.popitem()
            self._connection.execute(table.insert(), rows)
        if self.head != self._stored_head:
            self._connection.execute(_WRITE_HEAD, vars(self.head))
            self._stored_head = replace(self.head)
