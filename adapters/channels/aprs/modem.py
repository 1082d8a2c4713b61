"""The TCP connection to the modem, opened by whoever first needs it."""

import asyncio
import socket
from collections.abc import Callable
from contextlib import suppress
from urllib.parse import urlsplit

from adapters.channels.aprs import kiss
from adapters.channels.faults import attempt
from prompts import say

# A modem on another computer can lose power without a word, and a quiet channel looks the same.
_KEEP_ALIVE = {"TCP_KEEPIDLE": 15, "TCP_KEEPINTVL": 5, "TCP_KEEPCNT": 3}


class Modem:
    def __init__(self, address: str, timeout: float, on_frame: Callable[[bytes], None]) -> None:
        self._address = urlsplit(f"//{address}")
        self._timeout = timeout
        self._on_frame = on_frame
        self._connecting = asyncio.Lock()
        self._writer: asyncio.StreamWriter | None = None
        self._reading: asyncio.Task[None] | None = None

    async def connect(self) -> asyncio.StreamWriter:
        async with attempt(say("aprs.modem"), self._timeout), self._connecting:
            if self._writer is None or self._writer.is_closing():
                reader, self._writer = await asyncio.open_connection(
                    self._address.hostname, self._address.port
                )
                self._reading = asyncio.create_task(self._read(reader, self._writer))
                _keep_alive(self._writer)
            return self._writer

    async def until_lost(self) -> None:
        if self._reading:
            await asyncio.shield(self._reading)

    async def transmit(self, frame: bytes) -> None:
        writer = await self.connect()
        async with attempt(say("aprs.modem"), self._timeout):
            writer.write(kiss.wrap(frame))
            await writer.drain()

    async def close(self) -> None:
        if self._writer:
            self._writer.transport.abort()
        await self.until_lost()

    async def _read(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        frames = kiss.Reader()
        try:
            with suppress(OSError):
                while data := await reader.read(4096):
                    for frame in frames.feed(data):
                        self._on_frame(frame)
        finally:
            writer.close()


def _keep_alive(writer: asyncio.StreamWriter) -> None:
    connection = writer.get_extra_info("socket")
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for name, value in _KEEP_ALIVE.items():
        if hasattr(socket, name):
            connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
