"""What the service gives the board: turns on the writer, and an address for its links."""

import asyncio
import socket
from collections.abc import Callable
from datetime import datetime
from ipaddress import ip_address

from adapters.service.writer import T, Writer
from bot.desk import Desk
from bot.messages import Incoming, Outgoing


class BoardHost:
    def __init__(self, writer: Writer, news: asyncio.Event) -> None:
        self._writer = writer
        self._news = news  # Tells the courier to look at the outbox.

    async def run(self, job: Callable[[Desk, datetime], T]) -> T:
        return await self._writer.run(job)

    async def submit(self, message: Incoming) -> list[Outgoing]:
        """In a commit of its own, so that what comes back is this message's alone."""
        outgoing = await self._writer.run(lambda desk, now: desk.receive([message], now))
        self._writer.committed()
        self._news.set()
        return outgoing


def board_url(listener: socket.socket) -> str:
    """For a service with no public URL."""
    host, port = listener.getsockname()[:2]
    if ip_address(host).is_unspecified:
        host = socket.gethostname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
