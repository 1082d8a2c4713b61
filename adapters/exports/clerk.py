"""Makes packets for the service. Each is set in a process of its own, which gives its memory back."""

import asyncio
import logging
import pickle
import sys
from contextlib import suppress
from datetime import UTC, datetime

from adapters.exports.case import open_case
from bot.channel import File, TryLater, Unreachable
from bot.desk import Desk
from bot.desk.recent import recent_events
from bot.desk.records import load_entry
from prompts import say
from storage import StorageError

log = logging.getLogger(__name__)

_PATIENCE = 180  # Seconds.
_COMMAND = (sys.executable, "-P", "-m", __name__)  # -P: import nothing from the working folder.


class Clerk:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._one_at_a_time = asyncio.Lock()
        self._last: tuple[tuple[int, int], File] | None = None

    async def packet(self, incident: int) -> File:
        """Without names. Several recipients and any retries share one. Raises SendError."""
        async with self._one_at_a_time:
            try:
                edition, order = await asyncio.to_thread(self._order, incident)
            except StorageError:
                raise TryLater(say("paperwork.not_made")) from None
            if self._last is None or self._last[0] != edition:
                self._last = edition, await _make(order)
            return self._last[1]

    def _order(self, incident: int) -> tuple[tuple[int, int], bytes]:
        with self._desk.store.read() as transaction:
            events = list(recent_events(transaction.journal, datetime.now(UTC)))
        edition = incident, sum(stored.incident == incident for stored in events)
        return edition, pickle.dumps((events, self._desk.region, incident))


async def _make(order: bytes) -> File:
    try:
        async with asyncio.timeout(_PATIENCE):
            status, output = await _run(order)
    except OSError as error:  # A time-out is one too.
        status, output = None, b""
        log.error("The packet's process failed", extra={"cause": type(error).__name__})
    if status != 0:
        log.error("A packet could not be made. `mcibot export pdf` shows why", extra={"status": status})
        raise Unreachable(say("paperwork.not_made"))
    name, _, content = output.partition(b"\n")
    return File(name.decode(), content)


async def _run(order: bytes) -> tuple[int | None, bytes]:
    process = await asyncio.create_subprocess_exec(
        *_COMMAND,
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.DEVNULL,  # A traceback could quote a record.
        start_new_session=True,  # Ctrl-C is for the service, which sends the packet after its restart.
    )
    try:
        output, _ = await process.communicate(order)
        return process.returncode, output
    finally:
        with suppress(ProcessLookupError):
            process.kill()


def _fill_order() -> None:
    from adapters.exports.pdf import packet_pdf

    events, region, incident = pickle.load(sys.stdin.buffer)
    case = open_case([load_entry(stored) for stored in events], region, incident, datetime.now(UTC))
    name = say("paperwork.file_name", i=case.incident, day=case.local(case.incident.opened_at).date())
    sys.stdout.buffer.write(name.encode() + b"\n" + packet_pdf(case).content)


if __name__ == "__main__":
    _fill_order()
