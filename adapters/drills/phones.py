"""Runs the players' channels, with the courier's usual pacing, retries and fallback."""

import asyncio
from collections.abc import AsyncIterator, Iterable
from contextlib import ExitStack, asynccontextmanager, suppress
from itertools import count
from time import monotonic

from fastapi import FastAPI

from adapters.channels import open_channels
from adapters.channels.settings import Settings
from adapters.drills.stage import Happening, Stage
from adapters.drills.switchboard import Switchboard
from adapters.service.leadership import keep_running
from adapters.service.web import WebServer, claim_port
from bot.channel import SendError
from bot.courier import Courier, Trip
from bot.courier.letter import Letter
from storage.outbox import State

_LAST_WORD = 60  # Seconds for what is still queued when the drill ends.


class Phones:
    def __init__(self, stage: Stage, settings: Settings) -> None:
        self._stage = stage
        self._switchboard = Switchboard(stage)
        self._channels = {channel.name: channel for channel in open_channels(settings, self._switchboard)}
        self._courier = Courier(self._channels, stage.cast.region.segments_per_second)
        self._ids = count(1)
        self._tasks: set[asyncio.Task[None]] = set()

    @asynccontextmanager
    async def connected(self, host: str, port: int) -> AsyncIterator[None]:
        routers = [router for c in self._channels.values() if (router := getattr(c, "router", None))]
        app = FastAPI(openapi_url=None)
        for router in routers:
            app.include_router(router)
        web = WebServer(app)
        try:
            with ExitStack() as stack:
                listeners = [stack.enter_context(claim_port(host, port))] if routers else []
                serving = asyncio.create_task(web.serve(listeners))
                for name, channel in self._channels.items():
                    self._keep(asyncio.create_task(keep_running(name, channel.listen)))
                try:
                    yield
                finally:
                    web.should_exit = True
                    await serving
        finally:
            for task in self._tasks:
                task.cancel()
            await asyncio.gather(*self._tasks, return_exceptions=True)
            await asyncio.gather(*(c.close() for c in self._channels.values()), return_exceptions=True)

    def pass_on(self, happenings: Iterable[Happening]) -> None:
        """Call it several times a second, with or without news."""
        courier = self._courier
        for outgoing in self._switchboard.for_players(happenings):
            courier.add(Letter(next(self._ids), outgoing), monotonic())
        for trip in courier.dispatch(monotonic()):
            self._keep(asyncio.create_task(self._travel(trip)))
        while courier.changed:
            _, letter = courier.changed.popitem()
            if letter.state is State.FAILED:
                self._stage.mishap("undelivered", name=letter.outgoing.to, reason=letter.reason)

    async def finish_sending(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(_LAST_WORD):
                while True:
                    self.pass_on(())
                    if not self._courier.waiting:
                        return
                    await asyncio.sleep(0.1)

    async def _travel(self, trip: Trip) -> None:
        failure = None
        try:
            await self._channels[trip.parcel.address.channel].send(trip.parcel)
        except SendError as error:
            failure = error
        self._courier.finish(trip, failure, monotonic())

    def _keep(self, task: asyncio.Task[None]) -> None:
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
