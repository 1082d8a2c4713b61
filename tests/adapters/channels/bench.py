"""A real channel wired between its emulator and an intake that only remembers."""

import asyncio
import socket
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from datetime import UTC, datetime, timedelta

import uvicorn
from fastapi import FastAPI

from adapters.channels import open_channels
from adapters.channels.settings import Settings
from bot.channel import Parcel
from bot.messages import Address
from tests.providers import AprsEmulator, SlackEmulator, TelegramEmulator, TwilioEmulator, until

PEOPLE = {"sms": "+18055550101", "slack": "U0DUTY", "telegram": "1001", "aprs": "N0CALL-7"}
ROOMS = {"slack": "C0OPS", "telegram": "-1007"}


def ago(minutes):
    return (datetime.now(UTC) - timedelta(minutes=minutes)).replace(microsecond=0)


class MemoryIntake:
    def __init__(self, chats):
        self.offered = []  # Every call of `receive`, stored or not.
        self.stored = {}
        self.receipts = []
        self.moves = []
        self.marks = []
        self.first_start = ago(60)
        self.known_chats = chats
        self.broken = False
        self.gate = asyncio.Event()  # Cleared, it holds each commit open.
        self.gate.set()

    @property
    def messages(self):
        return list(self.stored.values())

    @property
    def texts(self):
        return [message.text for message in self.messages]

    async def receive(self, message):
        self.offered.append(message)
        await self._commit()
        self.stored.setdefault(message.key, message)

    async def receipt(self, reference, receipt, reason=""):
        await self._commit()
        self.receipts.append((reference, receipt, reason))

    async def moved(self, old, new):
        await self._commit()
        self.moves.append((old, new))

    async def caught_up_to(self, channel):
        return max([self.first_start, *self.marks])

    async def mark_caught_up(self, channel, time):
        self.marks.append(time)

    async def chats(self, channel):
        return self.known_chats

    async def _commit(self):
        await self.gate.wait()
        if self.broken:
            raise OSError("No space left on device")


class Bench(AsyncExitStack):
    def __init__(self, name, behind_proxy=True):
        super().__init__()
        self.name, self.person, self.room = name, PEOPLE[name], ROOMS.get(name)
        self.intake = MemoryIntake([self.person, self.room] if self.room else [self.person])
        self._behind_proxy = behind_proxy
        self.failures = []

    async def __aenter__(self):
        port = self.enter_context(socket.create_server(("127.0.0.1", 0)))
        self.url = f"http://127.0.0.1:{port.getsockname()[1]}"
        emulator = {
            "sms": lambda: TwilioEmulator(f"{self.url}/county" if self._behind_proxy else self.url),
            "slack": SlackEmulator,
            "telegram": TelegramEmulator,
            "aprs": AprsEmulator,
        }[self.name]()
        self.provider = await self.enter_async_context(emulator)
        self.provider.redeliver_after = 0.05
        self.provider.servers = [self.url]
        self.channels = self.open()
        self.channel = self.channels[0]
        if routers := [channel.router for channel in self.channels if hasattr(channel, "router")]:
            await self.enter_async_context(_serving(routers, port))
        return self

    def open(self, **changes):
        """The channels as one more process would have them, with some settings changed."""
        values = {name.lower(): value for name, value in self.provider.env().items()} | changes
        self.settings = Settings(_env_file=None, **values)
        channels = open_channels(self.settings, self.intake)
        for channel in channels:
            self.push_async_callback(channel.close)
        return channels

    def start(self):
        """Listens as the service does, starting again after a failure."""

        async def forever():
            while True:
                try:
                    await self.channel.listen()
                except Exception as error:
                    self.failures.append(error)
                    await asyncio.sleep(0.02)

        self.push_async_callback(_stop, asyncio.create_task(forever()))

    async def listen(self):
        self.start()
        if self.name == "aprs":
            await until(lambda: self.provider.clients, "a connection to the modem")
        else:
            await until(
                lambda: self.intake.marks or self.provider.requests["getUpdates"], "the first catch-up"
            )

    async def hear(self, said):
        """What the intake was offered last, once `said` is acknowledged."""
        await said
        return self.intake.offered[-1]

    def address(self, id=None):
        return Address(self.name, id or self.person)

    async def send(self, text="4821 Immediate", to=None, **parts):
        await self.channel.send(Parcel("ref-1", self.address(to), text, **parts))


async def _stop(task):
    task.cancel()
    with suppress(asyncio.CancelledError):
        await task


@asynccontextmanager
async def _serving(routers, port):
    app = FastAPI()
    for router in routers:
        app.include_router(router)
    config = uvicorn.Config(app, log_config=None, lifespan="off", ws="none")
    config.load()
    server = uvicorn.Server(config)
    server.lifespan = config.lifespan_class(config)
    await server.startup([port])  # Not `serve`, which would take over the signals.
    try:
        yield
    finally:
        for listener in server.servers:
            listener.close()
        for connection in list(server.server_state.connections):
            connection.shutdown()
        for task in list(server.server_state.tasks):
            await _stop(task)
