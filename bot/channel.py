"""The contract between the bot and a channel. A channel translates and classifies; policy stays here."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Protocol

from bot.messages import Address, Button, Incoming, Sheet


@dataclass(frozen=True, slots=True)
class File:
    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True, slots=True)
class Parcel:
    """One attempt to reach one address."""

    reference: str  # Names the attempt in a later receipt; safe in a URL.
    address: Address
    text: str
    sheet: Sheet | None = None
    buttons: tuple[Button, ...] = ()
    thread: str | None = None
    packet: int | None = None  # The incident whose paperwork must be put in `file` before it is sent.
    file: File | None = None  # The text is its caption.


class SendError(Exception):
    """Its text is a short reason that holds no secret and no phone number."""


class TryLater(SendError):
    """A passing fault. After a time-out the message may have arrived all the same."""

    def __init__(self, reason: str, retry_after: float | None = None) -> None:
        super().__init__(reason)
        self.retry_after = retry_after


class Unreachable(SendError):
    """Trying this address again would not help."""


class Moved(SendError):
    """The chat has a new id."""

    def __init__(self, address: Address) -> None:
        super().__init__("moved")
        self.address = address


class Receipt(StrEnum):
    """A provider's later word on a parcel that it had accepted."""

    DELIVERED = "delivered"
    TRY_LATER = "try_later"
    UNREACHABLE = "unreachable"


class Intake(Protocol):
    """Each call returns once its effect is committed and raises otherwise: acknowledge only after it."""

    async def receive(self, message: Incoming) -> None: ...

    async def receipt(self, reference: str, receipt: Receipt, reason: str = "") -> None: ...

    async def moved(self, old: Address, new: Address) -> None: ...

    async def caught_up_to(self, channel: str) -> datetime:
        """Where catching up starts. It is never before the ledger's first start."""

    async def mark_caught_up(self, channel: str, time: datetime) -> None: ...

    async def chats(self, channel: str) -> list[str]:
        """The ids of the rooms and private chats that may hold missed messages."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One line of `mcibot doctor`."""

    ok: bool
    text: str


class Channel(Protocol):
    name: str

    async def listen(self) -> None:
        """Catch up, then take messages until cancelled. One process listens, and restarts it on a fault."""

    async def send(self, parcel: Parcel) -> None:
        """Make one attempt, within a time limit. Raises SendError."""

    async def check(self) -> list[Finding]: ...

    async def close(self) -> None: ...
