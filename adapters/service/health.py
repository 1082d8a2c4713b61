"""Whether a message could be stored right now."""

import asyncio
from datetime import datetime
from math import inf
from time import monotonic

from adapters.service.writer import Writer
from bot.desk import Desk
from storage import StorageError

_FRESH = 1  # second
_LIMIT = 5


class Health:
    """Only a real write shows a full disk. Callers share one, since anybody may ask as often as they like."""

    def __init__(self, writer: Writer) -> None:
        self._writer = writer
        self._probe: asyncio.Task[bool] | None = None
        self._probed_at = -inf

    async def ok(self) -> bool:
        if self._probe is None or (self._probe.done() and monotonic() - self._probed_at > _FRESH):
            self._probed_at = monotonic()
            self._probe = asyncio.create_task(self._write())
        try:
            return await asyncio.wait_for(asyncio.shield(self._probe), _LIMIT)
        except TimeoutError:
            return False

    async def _write(self) -> bool:
        try:
            await self._writer.run(_probe)
        except StorageError:
            return False
        self._writer.committed()
        return True


def _probe(desk: Desk, now: datetime) -> None:
    with desk.sitting(now) as sitting:
        sitting.transaction.head.probes += 1
