"""Tells a repeat from a new message. Stations retry, digipeaters copy, and message ids come round again."""

from dataclasses import dataclass
from hashlib import sha256

from adapters.channels.aprs.packets import Message

WITH_ID = 30 * 60  # Seconds for which the same source, id and text are the same message.
WITHOUT_ID = 30  # Nobody retries these, so only a digipeater's copy is a repeat.


@dataclass(slots=True)
class Heard:
    key: str
    until: float
    acked_at: float | None = None  # In the future while an ack waits its turn.


class Repeats:
    def __init__(self) -> None:
        self._heard: dict[tuple[str, str | None, str], Heard] = {}

    def hear(self, message: Message, now: float) -> Heard:
        """`now` is the time of day in seconds, so that the next process comes to the same key."""
        self._heard = {same: heard for same, heard in self._heard.items() if now < heard.until}
        same = message.source, message.id, message.text
        if same not in self._heard:
            span = WITH_ID if message.id else WITHOUT_ID
            digest = sha256(message.text.encode()).hexdigest()[:12]
            key = f"{message.source}:{message.id or ''}:{digest}:{int(now // span)}"
            self._heard[same] = Heard(key, until=now + span)
        return self._heard[same]
