"""Copies one database into another, of either kind."""

from storage import tables
from storage.errors import StorageError
from storage.store import Store

_PAGE = 2000


def copy(source: Store, target: Store) -> None:
    """The source as it stood at one instant, without holding up its writers."""
    with source.read() as reading, target.write() as writing:
        if not writing.head.blank:
            raise StorageError(f"{target.name}: is not empty. A copy needs a database of its own.")
        for table in tables.metadata.sorted_tables:
            writing.batch.execute(table.delete())
            rows = reading.batch.execute(table.select().execution_options(yield_per=_PAGE))
            for page in rows.mappings().partitions():
                writing.batch.execute(table.insert(), [dict(row) for row in page])
