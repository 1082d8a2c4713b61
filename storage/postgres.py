"""PostgreSQL: several processes, kept in step by its advisory locks."""

from collections.abc import Iterator
from contextlib import suppress

from sqlalchemy import URL, Connection, create_engine
from sqlalchemy.exc import SQLAlchemyError

from storage.errors import StorageError
from storage.tables import metadata

_WRITE_LOCK = 0x6D6369_01
_LEAD_LOCK = 0x6D6369_02

# A machine that freezes or loses power closes no socket, so the server must take its locks back.
_SILENCE = "8s"
_SESSION = f"-c idle_in_transaction_session_timeout={_SILENCE} -c lock_timeout=10s -c synchronous_commit=on"
# A client that stops halfway through a statement is not "idle" to the server, so the leader looks for it.
_END_STALLED_WRITER = f"""
    SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND classid = 0 AND objid = {_WRITE_LOCK} AND granted
    AND datname = current_database() AND usename = current_user
    AND wait_event_type = 'Client' AND state_change < now() - interval '{_SILENCE}'
"""
# Likewise, a server that vanishes must not hang its clients.
_CLIENT = {
    "connect_timeout": "5",
    "tcp_user_timeout": "5000",
    "keepalives_idle": "2",
    "keepalives_interval": "1",
    "client_encoding": "utf8",
    "application_name": "mcibot",
}


class Postgres:
    def __init__(self, url: URL, *, read_only: bool) -> None:
        self.name = url.set(query={}).render_as_string(hide_password=True)
        self.durable = True
        self._lead: Connection | None = None
        options = f"{_SESSION} {url.query.get('options', '')}"
        if read_only:
            options += " -c default_transaction_read_only=on"
        url = url.set(drivername="postgresql+psycopg", query={**_CLIENT, **url.query, "options": options})
        try:
            self.engine = create_engine(url, pool_pre_ping=True, hide_parameters=True)
        except ImportError:
            raise StorageError(
                f"{self.name}: PostgreSQL needs a driver. Install mcibot with its [postgres] extra."
            ) from None

    def prepare(self, connection: Connection) -> None:
        if (connection.dialect.server_version_info or ()) < (14,):  # For idle_session_timeout.
            raise StorageError(f"{self.name}: mcibot needs PostgreSQL 14 or later.")
        # In any other, one emoji would make a message impossible to store.
        encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
        if encoding not in ("UTF8", "SQL_ASCII"):
            raise StorageError(f"{self.name}: its encoding is {encoding}. Create the database with UTF8.")

    def begin_read(self, connection: Connection) -> None:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")

    def begin_write(self, connection: Connection) -> None:
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})")

    def faults(self, connection: Connection) -> Iterator[str]:
        if connection.exec_driver_sql("SHOW fsync").scalar() != "on":
            yield "the server runs with fsync off, so a power cut can lose acknowledged messages"

    def scrub(self, connection: Connection) -> bool:
        connection.execution_options(isolation_level="AUTOCOMMIT")
        for table in metadata.tables:
            connection.exec_driver_sql(f"VACUUM FULL {table}")
        return True

    def lead(self) -> bool:
        try:
            if self._lead is None:
                return self._take_lead()
            self._lead.exec_driver_sql(_END_STALLED_WRITER)  # Any statement keeps the session, and the lead.
        except SQLAlchemyError:
            self.resign()
            raise
        return True

    def _take_lead(self) -> bool:
        self._lead = self.engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        if not self._lead.exec_driver_sql(f"SELECT pg_try_advisory_lock({_LEAD_LOCK})").scalar():
            self._lead.close()
            self._lead = None
            return False
        self._lead.exec_driver_sql(f"SET idle_session_timeout = '{_SILENCE}'")
        return True

    def resign(self) -> None:
        if self._lead is not None:
            lead, self._lead = self._lead, None
            with suppress(SQLAlchemyError):
                lead.invalidate()  # Ends the session, which going back to the pool would not.
                lead.close()
