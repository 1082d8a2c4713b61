"""The single writer: one thread owns the desk, so the ledger needs no lock and the event loop never waits."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from typing import Generic, TypeVar

from adapters.service.metrics import Metrics
from bot.desk import Desk
from storage import StorageError

log = logging.getLogger(__name__)

T = TypeVar("T")

_GROUP = 100


class Writer:
    def __init__(self, desk: Desk, metrics: Metrics) -> None:
        self._desk = desk
        self._metrics = metrics
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="writer")
        self._complaint: str | None = None

    async def run(self, job: Callable[[Desk, datetime], T]) -> T:
        """Jobs run in turn. Each is given the time at which its turn came."""
        try:
            return await asyncio.wrap_future(self._thread.submit(self._run, job))
        except StorageError as error:
            self._metrics.storage_failures.inc()
            if str(error) != self._complaint:  # A failing database fails many times a second.
                self._complaint = str(error)
                log.error("The database failed", extra={"cause": self._complaint})
            raise

    def committed(self) -> None:
        if self._complaint:
            self._complaint = None
            log.info("The database works again")

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)

    def _run(self, job: Callable[[Desk, datetime], T]) -> T:
        try:
            return job(self._desk, datetime.now(UTC))
        finally:
            while self._desk.handled:
                labels, count = self._desk.handled.popitem()
                self._metrics.messages.labels(*labels).inc(count)


class GroupCommit(Generic[T]):
    """Whatever arrives during one commit goes into the next, and shares its wait for the disk."""

    def __init__(self, commit: Callable[[list[T]], Awaitable[None]]) -> None:
        self._commit = commit
        self._waiting: list[tuple[T, asyncio.Future[None]]] = []
        self._task: asyncio.Task[None] | None = None

    async def add(self, item: T) -> None:
        """Returns once the item is on disk."""
        done = asyncio.get_running_loop().create_future()
        self._waiting.append((item, done))
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._drain())
        await done

    async def _drain(self) -> None:
        while self._waiting:
            group, self._waiting = self._waiting[:_GROUP], self._waiting[_GROUP:]
            await self._settle(group)

    async def _settle(self, group: list[tuple[T, asyncio.Future[None]]]) -> None:
        failure = None
        try:
            await self._commit([item for item, _ in group])
        except Exception as error:
            failure = error
        if failure and len(group) > 1 and not isinstance(failure, StorageError):
            for member in group:  # One bad item must not take the others with it.
                await self._settle([member])
            return
        for _, done in group:
            if done.cancelled():
                continue
            if failure:
                done.set_exception(failure)
            else:
                done.set_result(None)
