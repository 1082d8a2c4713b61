"""Other servers that take the same webhooks, each with one database commit on disk before its answer."""

import socket
import sqlite3
import subprocess
import sys
import venv
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from benchmarks.serving import scratch
from benchmarks.table import require

_HERE = Path(__file__).parent
_RAPIDSMS = ("rapidsms==2.2.0", "django~=5.2", "gunicorn")


@dataclass(frozen=True, slots=True)
class Rival:
    port: int
    process: subprocess.Popen[bytes]
    database: Path
    rows_per_message: dict[str, int]  # By table.

    def check(self, acknowledged: int) -> None:
        with closing(sqlite3.connect(self.database)) as connection:
            for table, each in self.rows_per_message.items():
                (stored,) = connection.execute(f"SELECT count(*) FROM {table}").fetchone()
                require(stored == each * acknowledged, f"{table} has {stored} rows for {acknowledged} texts")


@contextmanager
def floor() -> Iterator[Rival]:
    command = [sys.executable, "-m", "uvicorn", "floor:app", "--no-access-log", "--log-level=warning"]
    with _served(command, "--fd={}", {"inbox": 1}) as rival:
        yield rival


def install_rapidsms(folder: Path) -> None:
    venv.create(folder, with_pip=True, symlinks=True)
    pip = subprocess.run([folder / "bin/pip", "install", *_RAPIDSMS], capture_output=True, text=True)
    require(pip.returncode == 0, f"RapidSMS could not be installed: {pip.stderr}")


@contextmanager
def rapidsms(environment: Path) -> Iterator[Rival]:
    # Of gunicorn's own workers only this kind keeps a connection open. More would queue for SQLite's lock.
    options = ["--worker-class=gthread", "--workers=1", "--threads=1", "--log-level=warning"]
    command = [str(environment / "bin/gunicorn"), "rapid.wsgi", *options]
    rows = {"rapid_patient": 1, "rapid_received": 1, "database_backendmessage": 2}
    with _served(command, "--bind=fd://{}", rows) as rival:
        yield rival


@contextmanager
def _served(command: list[str], socket_option: str, rows: dict[str, int]) -> Iterator[Rival]:
    """The port is open before the server starts, so the first request simply waits for it."""
    with scratch() as folder:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            port = listener.getsockname()[1]
            process = subprocess.Popen(
                [*command, socket_option.format(listener.fileno())],
                cwd=folder,
                env={"PYTHONPATH": str(_HERE), "HOME": str(folder)},
                pass_fds=[listener.fileno()],
            )
        try:
            yield Rival(port, process, folder / "rival.db", rows)
        finally:
            process.terminate()
            process.wait()
