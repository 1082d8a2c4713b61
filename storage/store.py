"""Opening a database, and its transactions."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from sqlalchemy import Connection, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from storage import migrations
from storage.errors import NoDatabase, StorageError
from storage.postgres import Postgres
from storage.sqlite import Sqlite
from storage.transaction import Transaction

MEMORY = "sqlite://"


class Store:
    def __init__(self, database: Sqlite | Postgres) -> None:
        self._database = database
        self.name = database.name  # Safe to show: it holds no password.
        self.durable = database.durable

    @classmethod
    def open(cls, url: str = MEMORY, *, read_only: bool = False, create: bool = True) -> Self:
        """Creates or upgrades the database, unless it is only to be read. Raises StorageError."""
        create = create and not read_only
        store = cls(_database_at(url, create=create, read_only=read_only))
        try:
            store._check_schema(create=create, read_only=read_only)
        except BaseException:
            store.close()
            raise
        return store

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Holds the one write lock. All of it is on disk when the block ends, or none of it."""
        with self._connect() as connection:
            self._database.begin_write(connection)
            transaction = Transaction(connection)
            yield transaction
            transaction.flush()
            connection.commit()

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        """One consistent view, which holds up no writer."""
        with self._connect() as connection:
            self._database.begin_read(connection)
            yield Transaction(connection)

    def is_empty(self) -> bool:
        with self.read() as transaction:
            return transaction.head.blank

    def lead(self) -> bool:
        """Takes or keeps the lead, which one process holds at a time. Call it every second to keep it."""
        with self._plain_errors():
            return self._database.lead()

    def resign(self) -> None:
        self._database.resign()

    def faults(self) -> list[str]:
        """What is wrong with how the database is kept, though it can be read."""
        with self._connect() as connection:
            return [f"{self.name}: {fault}." for fault in self._database.faults(connection)]

    def scrub(self) -> bool:
        """Rewrites the files without what was deleted. False if a reader held part of that back."""
        with self._connect() as connection:
            return self._database.scrub(connection)

    def close(self) -> None:
        self._database.resign()
        self._database.engine.dispose()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _check_schema(self, *, create: bool, read_only: bool) -> None:
        with self._connect() as connection:
            found = migrations.revision(connection, self.name)
            current = found == migrations.REVISIONS[-1]
            if found is None and not create:
                raise NoDatabase(f"{self.name}: mcibot has never used this database.")
            if read_only:
                if not current:
                    raise StorageError(f"{self.name}: run `mcibot serve` once, to upgrade this database.")
                return
            self._database.prepare(connection)
            if not current:
                self._database.begin_write(connection)  # Two processes may be starting together.
                migrations.upgrade(connection)
                connection.commit()

    @contextmanager
    def _connect(self) -> Iterator[Connection]:
        with self._plain_errors(), self._database.engine.connect() as connection:
            yield connection

    @contextmanager
    def _plain_errors(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            # Later lines may quote the row.
            cause = str(error.orig).partition("\n")[0].rstrip(".")
            raise StorageError(f"{self.name}: {cause}.") from error
        except OSError as error:
            raise StorageError(f"{self.name}: {error.strerror}.") from error


def _database_at(text: str, *, create: bool, read_only: bool) -> Sqlite | Postgres:
    try:
        url = make_url(text)
        if url.get_backend_name() in ("postgresql", "postgres"):
            return Postgres(url, read_only=read_only)
        if url.get_backend_name() == "sqlite" and not url.host:
            path = Path(url.database) if url.database and url.database != ":memory:" else None
            return Sqlite(path, create=create, read_only=read_only)
    except (ArgumentError, ValueError):
        pass
    shown = "--db" if "@" in text or "=" in text else text  # It may hold a password.
    raise StorageError(
        f"{shown}: not a database address. Write sqlite:///mcibot.db, sqlite:////full/path/mcibot.db "
        "or postgresql://user@host/name."
    )
