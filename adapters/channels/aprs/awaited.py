"""The messages that have been transmitted, and what became of each."""

import asyncio
from base64 import b32encode
from collections import OrderedDict
from dataclasses import dataclass, field
from hashlib import sha256
from math import inf

from bot.channel import Parcel

RETRY_SECONDS = (31, 31, 46, 70, 105)  # A digipeater drops a repeat within 30 seconds. The last repeats.
_REMEMBERED = 1000


@dataclass(slots=True)
class Sent:
    id: str
    answered: asyncio.Event = field(default_factory=asyncio.Event)
    accepted: bool = False
    transmissions: int = 0
    again_at: float = -inf

    def transmitted(self, now: float) -> None:
        self.again_at = now + RETRY_SECONDS[min(self.transmissions, len(RETRY_SECONDS) - 1)]
        self.transmissions += 1


class Awaited:
    """An ack that comes after its attempt has ended still counts for the next."""

    def __init__(self) -> None:
        self._sent: OrderedDict[tuple[str, str], Sent] = OrderedDict()

    def track(self, parcel: Parcel) -> Sent:
        # A retry has the same id, even from another process, so the station shows the message once.
        digest = sha256(f"{parcel.reference} {parcel.text}".encode()).digest()
        id = b32encode(digest).decode()[:5]
        sent = self._sent.setdefault((parcel.address.id, id), Sent(id))
        if len(self._sent) > _REMEMBERED:
            self._sent.popitem(last=False)
        return sent

    def answer(self, station: str, id: str, *, accepted: bool) -> None:
        if sent := self._sent.get((station, id)):
            sent.accepted |= accepted
            sent.answered.set()
