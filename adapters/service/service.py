"""The one place where the parts are wired together."""

import asyncio
import logging
import signal
import socket
from contextlib import suppress
from datetime import UTC, datetime
from functools import partial
from time import monotonic

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from fastapi import APIRouter

from adapters.channels import open_channels
from adapters.channels.settings import Settings
from adapters.service.board_host import BoardHost, board_url
from adapters.service.delivery import Delivery
from adapters.service.health import Health
from adapters.service.intake import StoringIntake
from adapters.service.leadership import Leadership, keep_running
from adapters.service.metrics import Metrics
from adapters.service.region_file import RegionFile
from adapters.service.web import WebServer, build_app
from adapters.service.writer import Writer
from adapters.web import sessions
from adapters.web.board import Board
from bot.desk import Desk
from bot.errors import UserError
from storage import StorageError, Store

log = logging.getLogger(__name__)

# Seconds for a new leader to catch up, so that a hospital that answered meanwhile is not called silent.
_HEAD_START = 3


class Service:
    """Make it inside the event loop."""

    def __init__(self, region_file: RegionFile, store: Store, settings: Settings) -> None:
        self._region_file = region_file
        self._desk = Desk(store, region_file.region, as_of=datetime.now(UTC))
        self._metrics = Metrics()
        self._writer = Writer(self._desk, self._metrics)
        self._news = asyncio.Event()
        self._intake = StoringIntake(self._writer, self._metrics, self._news)
        self._channels = open_channels(settings, self._intake, lambda: self._desk.region.hospitals)
        self._leadership = Leadership(store, self._metrics, self._lead)
        self._board = Board(BoardHost(self._writer, self._news))
        self._public_url = settings.public_url
        self._web = WebServer(build_app(self._routers(), Health(self._writer), self._metrics))
        self._fatal: UserError | None = None

    def _routers(self) -> list[APIRouter]:
        webhooks = [router for channel in self._channels if (router := getattr(channel, "router", None))]
        return [*webhooks, self._board.router]

    async def run(self, listener: socket.socket) -> None:
        """Until SIGTERM or SIGINT. Webhooks under way are answered, and parcels under way are recorded."""
        for stop in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(stop, self._stop)
        self._metrics.region_ok.set_function(lambda: self._region_file.ok)
        scheduler = AsyncIOScheduler(
            timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True}
        )
        scheduler.add_job(self._tick, "interval", seconds=1)
        scheduler.add_job(self._watch_region, "interval", seconds=1)
        try:
            await self._intake.begin([channel.name for channel in self._channels])
            await self._writer.run(partial(sessions.announce, url=self._public_url or board_url(listener)))
            self._announce(listener)
            scheduler.start()
            async with asyncio.TaskGroup() as tasks:
                leading = tasks.create_task(self._leadership.run())
                feeding = tasks.create_task(keep_running("board", self._board.feed.run))
                await self._web.serve([listener])
                scheduler.pause()
                leading.cancel()
                feeding.cancel()
        finally:
            await asyncio.gather(*(channel.close() for channel in self._channels), return_exceptions=True)
            self._writer.close()
        if self._fatal:
            raise self._fatal
        log.info("Stopped")

    def _announce(self, listener: socket.socket) -> None:
        host, port = listener.getsockname()[:2]
        names = ",".join(channel.name for channel in self._channels)
        log.info("Serving", extra={"host": host, "port": port, "channels": names})
        if not self._channels:
            log.warning("No channel is set up, so nobody can reach mcibot. `mcibot init` writes the settings")

    def _stop(self) -> None:
        self._board.feed.close()
        self._web.should_exit = True

    async def _lead(self) -> None:
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(keep_running("courier", self._deliver))
            for channel in self._channels:
                failures = self._metrics.listener_failures.labels(channel.name)
                tasks.create_task(keep_running(channel.name, channel.listen, failures.inc))

    async def _deliver(self) -> None:
        await Delivery(self._desk, self._writer, self._channels, self._metrics, self._news).run()

    async def _tick(self) -> None:
        since = self._leadership.since
        try:
            with suppress(StorageError):  # The writer has logged it, and the timers stay due.
                if since is None or monotonic() - since < _HEAD_START:
                    await self._writer.run(lambda desk, _: desk.refresh())  # Ready to take over at once.
                elif await self._writer.run(Desk.tick):
                    self._news.set()
        except UserError as error:  # A newer version is writing to this database. Leave the work to it.
            self._fatal = error
            self._stop()

    async def _watch_region(self) -> None:
        region = await asyncio.to_thread(self._region_file.look)
        if region is not self._desk.region:
            await self._writer.run(lambda desk, _: setattr(desk, "region", region))
