"""Fetches from a provider's history what its live delivery did not bring."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta

from bot.channel import Intake, SendError
from bot.messages import Incoming

log = logging.getLogger(__name__)

# A provider's history lags behind it, and its clock is not ours.
OVERLAP = timedelta(minutes=2)

History = Callable[[datetime], Awaitable[list[Incoming]]]


class CatchUp:
    """Runs again and again, since a message can be missed while this process is up: a proxy may be down."""

    def __init__(self, channel: str, intake: Intake, history: History) -> None:
        self._channel = channel
        self._intake = intake
        self._history = history
        self._stored: set[str] = set()  # Only spares the intake work: it knows a duplicate by itself.
        self.tried = asyncio.Event()

    async def keep_up(self, every: float) -> None:
        retry = first_retry = min(1, every)
        while True:
            try:
                await self.once()
                pause, retry = every, first_retry
            except Exception as error:  # Live messages must keep coming while the history is out of reach.
                cause = error if isinstance(error, SendError) else type(error).__name__
                log.warning("Could not catch up on %s: %s", self._channel, cause)
                pause, retry = retry, min(2 * retry, every)
            self.tried.set()
            await asyncio.sleep(pause)

    async def once(self) -> None:
        since = await self._intake.caught_up_to(self._channel)
        started = datetime.now(UTC)
        messages = sorted(await self._history(since), key=lambda message: message.sent_at)
        for message in messages:
            if message.key not in self._stored:
                await self._intake.receive(message)
                self._stored.add(message.key)
        self._stored = {message.key for message in messages}
        await self._intake.mark_caught_up(self._channel, max(since, started - OVERLAP))
