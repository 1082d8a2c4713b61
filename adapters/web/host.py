"""What the board needs from whatever serves it: the service, or the demo."""

from collections.abc import Callable
from datetime import datetime
from typing import Protocol, TypeVar

from bot.desk import Desk
from bot.messages import Incoming, Outgoing

T = TypeVar("T")


class Host(Protocol):
    async def run(self, job: Callable[[Desk, datetime], T]) -> T:
        """Gives the job the desk and the time. Messages wait meanwhile, so a job must be short."""

    async def submit(self, message: Incoming) -> list[Outgoing]:
        """Returns, with what the message caused, once it is stored."""
