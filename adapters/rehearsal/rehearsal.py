"""Drives the same desk as the service, on a clock that moves only when it is told to."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import uuid4

from adapters.rehearsal.transcript import Entry, Speaker
from bot.desk import Desk
from bot.messages import Incoming, Outgoing
from bot.region.model import Region
from bot.views import ledger_json
from storage import Store

_ADDRESSING = re.compile(r"@mcibot\b[:,]?\s*/?|/", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Sent:
    at: datetime
    line: int | None  # The transcript line that caused it; None for a timer.
    message: Outgoing


class Rehearsal:
    def __init__(self, region: Region, store: Store | None = None) -> None:
        self.region = region
        self.desk = Desk(store or Store.open(), region, rehearsal=True)
        self.now = datetime.fromtimestamp(0, UTC)

    def play(self, entries: Iterable[Entry]) -> list[Sent]:
        return [sent for entry in entries for sent in self.step(entry)]

    def step(self, entry: Entry) -> list[Sent]:
        sent = self.advance(entry.at)
        if entry.speaker:
            sent += self.speak(entry.speaker, entry.text, entry.line)
        return sent

    def advance(self, until: datetime) -> list[Sent]:
        """Let the clock run, stopping at each deadline up to and including `until`."""
        sent: list[Sent] = []
        while (due := self.next_tick()) and due <= until:
            self.now = due
            sent += (Sent(due, None, message) for message in self.desk.tick(due))
        self.now = max(self.now, until)
        return sent

    def next_tick(self) -> datetime | None:
        """Always later than now, so a deadline that a tick fails to clear cannot hold up the clock."""
        deadline = self.desk.next_deadline()
        return self.now + timedelta(seconds=1) if deadline and deadline <= self.now else deadline

    def ledger_json(self) -> dict[str, Any]:
        return ledger_json(self.desk.ledger, self.region)

    def speak(self, speaker: Speaker, text: str, line: int | None = None) -> list[Sent]:
        """Hand the desk a message now, as a channel would."""
        addressing = _ADDRESSING.match(text)
        incoming = Incoming(
            key=f"rehearsal-{uuid4().hex}",
            sender=speaker.sender,
            chat=speaker.room or speaker.sender,
            text=text[addressing.end() :] if addressing else text,
            sent_at=self.now,
            group=speaker.room is not None,
            addressed=addressing is not None,
        )
        return [Sent(self.now, line, message) for message in self.desk.receive([incoming], self.now)]
