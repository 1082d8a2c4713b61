"""Runs the courier against the real clock, the real channels and the database."""

import asyncio
import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from time import monotonic

from adapters.exports.clerk import Clerk
from adapters.service.metrics import Metrics
from adapters.service.writer import Writer
from bot.channel import Channel, Moved, Parcel, SendError, TryLater
from bot.courier import Books, Courier, Trip
from bot.desk import Desk
from storage import StorageError

log = logging.getLogger(__name__)

_LOOK = 0.25  # Seconds between looks at the outbox, for what other processes have queued.
_BREATH = 0.05  # Between rounds, so that a burst of messages is read back in one.
_SEND_LIMIT = 30  # Channels have shorter limits of their own.
_LAST_WORD = 5  # For parcels on their way at a stop. One cut off would be sent again by the next process.


class Delivery:
    """Lasts as long as this process leads. It starts from what the outbox holds, and nothing else."""

    def __init__(
        self, desk: Desk, writer: Writer, channels: Sequence[Channel], metrics: Metrics, news: asyncio.Event
    ) -> None:
        self._desk = desk
        self._writer = writer
        self._channels = {channel.name: channel for channel in channels}
        self._metrics = metrics
        self._news = news
        self._stirred = asyncio.Event()
        self._courier = Courier(self._channels)
        self._books = Books(self._courier)
        self._clerk = Clerk(desk)
        self._trips: set[asyncio.Task[None]] = set()
        self._round: asyncio.Task[None] | None = None

    async def run(self) -> None:
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._keep_books())
                tasks.create_task(self._dispatch())
        finally:
            await self._wind_down()

    async def _keep_books(self) -> None:
        while True:
            self._round = asyncio.create_task(self._balance())
            await asyncio.shield(self._round)  # The writer's thread cannot be interrupted halfway.
            await asyncio.sleep(_BREATH)
            await _wait(self._news, _LOOK)

    async def _balance(self) -> None:
        books, metrics = self._books, self._metrics
        books.collect()
        try:
            news = await self._writer.run(books.exchange)
        except StorageError:
            await asyncio.sleep(1)  # Meanwhile, what is already in hand goes on being sent.
            return
        books.absorb(news, monotonic())
        self._stirred.set()
        while books.settled:
            state, count = books.settled.popitem()
            metrics.outgoing.labels(state).inc(count)
        metrics.unreported.inc(books.unreported)
        books.unreported = 0

    async def _dispatch(self) -> None:
        courier = self._courier
        while True:
            now = monotonic()
            courier.pace.segments_per_second = self._desk.region.segments_per_second
            for trip in courier.dispatch(now):
                task = asyncio.create_task(self._travel(trip))
                self._trips.add(task)
                task.add_done_callback(self._trips.discard)
            if courier.changed:
                self._news.set()
            oldest = next(iter(courier.waiting.values()), None)
            self._metrics.waiting.set(len(courier.waiting))
            self._metrics.oldest_waiting.set(now - oldest.waiting_since if oldest else 0)
            await _wait(self._stirred, min(courier.next_try - now, 1))

    async def _travel(self, trip: Trip) -> None:
        error = await self._send(trip.parcel)
        address = trip.parcel.address
        self._metrics.parcels.labels(address.channel, type(error).__name__ if error else "Sent").inc()
        self._courier.finish(trip, error, monotonic())
        self._stirred.set()
        if isinstance(error, Moved):
            new = error.address
            with suppress(StorageError):  # The provider will say so again.
                await self._writer.run(lambda desk, now: desk.moved(address, new, now))

    async def _send(self, parcel: Parcel) -> SendError | None:
        facts = {"channel": parcel.address.channel, "reference": parcel.reference}
        try:
            if parcel.packet:
                parcel = replace(parcel, file=await self._clerk.packet(parcel.packet))
            async with asyncio.timeout(_SEND_LIMIT):
                await self._channels[parcel.address.channel].send(parcel)
        except SendError as error:
            log.info("An attempt to send failed", extra=facts | {"reason": str(error)})
            return error
        except Exception as error:
            log.exception("A channel failed in a way that it did not classify", extra=facts)
            return TryLater(type(error).__name__)
        return None

    async def _wind_down(self) -> None:
        if self._trips:
            _, late = await asyncio.wait(self._trips, timeout=_LAST_WORD)
            for trip in late:
                trip.cancel()
        if self._round:
            await asyncio.wait([self._round])
        await self._balance()
        self._metrics.waiting.set(0)
        self._metrics.oldest_waiting.set(0)


async def _wait(event: asyncio.Event, seconds: float) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    event.clear()
