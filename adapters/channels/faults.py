"""What every channel does alike when a request to its provider fails."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager
from typing import TypeVar

from bot.channel import SendError, TryLater
from prompts import say

T = TypeVar("T")

_PAUSES = (0.2, 1, 3)


@asynccontextmanager
async def attempt(provider: str, seconds: float) -> AsyncIterator[None]:
    """Bounds one request, and lets nothing out but a SendError.

    An SDK's own exceptions quote URLs, tokens and phone numbers, so only their type is kept.
    """
    try:
        async with asyncio.timeout(seconds):
            yield
    except SendError:
        raise
    except TimeoutError:
        raise TryLater(say("channels.timed_out", provider=provider)) from None
    except Exception as error:
        raise TryLater(say("channels.no_connection", provider=provider, cause=type(error).__name__)) from None


async def patiently(read: Callable[[], Awaitable[T]]) -> T:
    """Rides out a passing fault. For reading only: a repeated send could arrive twice."""
    for pause in _PAUSES:
        try:
            return await read()
        except TryLater as fault:
            await asyncio.sleep(fault.retry_after or pause)
    return await read()


def retry_after(headers: Mapping[str, str]) -> float | None:
    seconds = headers.get("Retry-After", "")
    return float(seconds) if seconds.isdecimal() else None
