"""Brings a database up to this version. Alembic is slow to import, so it is loaded only when needed."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from storage.errors import StorageError

FOLDER = Path(__file__).parent
REVISIONS = ("0001",)  # Oldest first.
VERSION_TABLE = "mcibot_version"


def revision(connection: Connection, name: str) -> str | None:
    """None for a blank database. One that is not ours, or is newer, is refused without being written to."""
    tables = inspect(connection).get_table_names()
    if not tables:
        return None
    if VERSION_TABLE not in tables:
        raise StorageError(f"{name}: this database holds another program's tables. Give mcibot its own.")
    found = connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}"))
    if found not in REVISIONS:
        raise StorageError(
            f"{name}: a newer version of mcibot wrote this database (schema {found}; this version reads "
            f"up to {REVISIONS[-1]}). Nothing was changed. Upgrade mcibot."
        )
    return str(found)


def upgrade(connection: Connection) -> None:
    """Runs inside the caller's transaction, so a crash leaves the old schema whole."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    command.upgrade(config, "head")
