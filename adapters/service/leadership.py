"""One process at a time listens to the channels, sends, and runs the timers. The others stand by."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Coroutine
from time import monotonic

from adapters.service.metrics import Metrics
from storage import StorageError, Store

log = logging.getLogger(__name__)

_BEAT = 1  # second
_PAUSES = (1, 1, 2, 4, 8)  # Before a job that failed is started again; the last repeats.
_STEADY = 30


class Leadership:
    def __init__(
        self, store: Store, metrics: Metrics, duties: Callable[[], Coroutine[None, None, None]]
    ) -> None:
        self.since: float | None = None
        self._store = store
        self._duties = duties
        metrics.leading.set_function(lambda: self.since is not None)

    async def run(self) -> None:
        while True:
            if await self._holds_lock():
                await self._lead()
            await asyncio.sleep(_BEAT)

    async def _lead(self) -> None:
        log.info("This process now leads")
        self.since = monotonic()
        try:
            async with asyncio.TaskGroup() as tasks:
                duties = tasks.create_task(self._duties())
                while True:
                    await asyncio.sleep(_BEAT)
                    if not await self._holds_lock():
                        break
                log.warning("This process has lost the lead")
                self.since = None
                duties.cancel()
        finally:
            self.since = None

    async def _holds_lock(self) -> bool:
        try:
            # Not on the writer's thread, where a long fold would look like death.
            return await asyncio.to_thread(self._store.lead)
        except StorageError:
            return False


async def keep_running(
    name: str, job: Callable[[], Awaitable[None]], failed: Callable[[], None] = lambda: None
) -> None:
    """A job that fails is started again, and disturbs no other."""
    failures = 0
    while True:
        started = monotonic()
        try:
            await job()
            return
        except Exception:
            log.exception("A job failed and will be started again", extra={"job": name})
            failed()
        if (task := asyncio.current_task()) and task.cancelling():
            raise asyncio.CancelledError  # It failed while being stopped.
        if monotonic() - started > _STEADY:
            failures = 0
        await asyncio.sleep(_PAUSES[min(failures, len(_PAUSES) - 1)])
        failures += 1
