"""SQLite: one file, one machine."""

import fcntl
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from sqlalchemy import Connection, QueuePool, StaticPool, create_engine

from storage.errors import NoDatabase, StorageError

_WAIT_FOR_LOCK = 10  # seconds
_ROOM = 100  # MB


class Sqlite:
    def __init__(self, path: Path | None, *, create: bool, read_only: bool) -> None:
        self.name = str(path or "memory")
        self.durable = path is not None
        self._path = path and path.resolve()
        self._read_only = read_only
        self._lead: int | None = None
        if path:
            _find_or_create(path, create)
        self.engine = create_engine(
            "sqlite://",
            creator=self._connect,
            poolclass=QueuePool if path else StaticPool,
            hide_parameters=True,
        )

    def _connect(self) -> sqlite3.Connection:
        # Not mode=ro for readers: that would leave the -wal and -shm files behind.
        target = f"{self._path.as_uri()}?mode=rw" if self._path else ":memory:"
        connection = sqlite3.connect(
            target, uri=True, timeout=_WAIT_FOR_LOCK, isolation_level=None, check_same_thread=False
        )
        connection.execute("PRAGMA synchronous=FULL")
        connection.execute("PRAGMA secure_delete=ON")
        connection.execute(f"PRAGMA query_only={self._read_only}")
        return connection

    def prepare(self, connection: Connection) -> None:
        connection.exec_driver_sql("PRAGMA journal_mode=WAL")
        if self._path:
            # A file that was copied into place has whatever mode the copy gave it.
            for suffix in ("", "-wal", "-shm"):
                with suppress(FileNotFoundError, PermissionError):
                    Path(f"{self._path}{suffix}").chmod(0o600)

    def begin_read(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    def begin_write(self, connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def faults(self, connection: Connection) -> Iterator[str]:
        if connection.exec_driver_sql("PRAGMA quick_check").scalar() != "ok":
            yield "the file is damaged; restore a backup"
        if self._path:
            if self._path.stat().st_mode & 0o077:
                yield "other users can read it; run chmod 600 on it"
            if shutil.disk_usage(self._path).free < _ROOM * 2**20:
                yield f"its disk has less than {_ROOM} MB free"

    def scrub(self, connection: Connection) -> bool:
        connection.exec_driver_sql("VACUUM")
        busy = connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").scalar()
        return not busy

    def lead(self) -> bool:
        if self._path is None or self._lead is not None:
            return True
        # A file of its own: closing any descriptor of the database would drop SQLite's locks on it.
        lock = os.open(f"{self._path}-lead", os.O_RDWR | os.O_CREAT, 0o600)
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(lock)
            return False
        self._lead = lock
        return True

    def resign(self) -> None:
        if self._lead is not None:
            os.close(self._lead)
            self._lead = None


def _find_or_create(path: Path, create: bool) -> None:
    try:
        if path.is_dir():
            raise StorageError(f"{path}: this is a folder. Name a file, as in sqlite:///mcibot.db.")
        if create:
            with suppress(FileExistsError):
                os.close(os.open(path, os.O_CREAT | os.O_EXCL, 0o600))
        elif not path.exists():
            path.parent.stat()
            raise NoDatabase(f"{path}: there is no such database.")
    except FileNotFoundError:
        raise StorageError(f"{path}: the folder {path.parent} does not exist.") from None
    except OSError as error:
        raise StorageError(f"{path}: {error.strerror}.") from None
