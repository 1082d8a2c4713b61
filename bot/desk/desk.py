"""A message, the events that it causes and the messages that those cause are stored in one commit."""

import logging
import secrets
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from functools import partial

from bot import rules
from bot.desk.flood import FloodGate
from bot.desk.fold import Fold
from bot.desk.records import incoming_details, mend
from bot.desk.sitting import Decision, Sitting
from bot.ledger.state import Ledger
from bot.messages import Address, Incoming, Outgoing
from bot.region.model import Region
from storage import Store, Transaction
from storage.outbox import State

log = logging.getLogger(__name__)

_REST = timedelta(seconds=30)  # For a timer that failed: each failure costs a whole new fold.
_BEAT = timedelta(seconds=1)


class Handling(StrEnum):
    HANDLED = "handled"
    FLOOD = "flood"
    FAULT = "fault"


class Desk:
    """For use by one thread at a time. Any number of desks may share a database."""

    def __init__(
        self, store: Store, region: Region, *, rehearsal: bool = False, as_of: datetime | None = None
    ) -> None:
        self.store = store
        self.region = region
        self.handled: Counter[tuple[str, Handling]] = Counter()  # By channel, since this desk opened.
        self._queue_as = State.REHEARSED if rehearsal else State.WAITING
        self._fold = Fold(store.name, as_of)
        self._gate = FloodGate()
        self._resting: dict[rules.Timer, datetime] = {}
        self._stuck_at: datetime | None = None
        self.refresh()

    @property
    def ledger(self) -> Ledger:
        """As of this desk's last transaction. Do not keep it: a new fold is a new object."""
        return self.refresh() if self._fold.generation is None else self._fold.ledger

    def refresh(self) -> Ledger:
        """The ledger, with whatever other processes have written."""
        with self.store.read() as transaction:
            self._fold.catch_up(transaction)
        return self._fold.ledger

    def receive(self, messages: Sequence[Incoming], now: datetime) -> list[Outgoing]:
        """If this returns, every message is on disk. One that was stored before changes nothing."""
        with self.sitting(now) as sitting:
            unseen = _unseen(sitting.transaction, messages)
            handled = [(message.sender.channel, self._take(sitting, message)) for message in unseen]
        self.handled.update(handled)
        return sitting.outgoing

    def tick(self, now: datetime) -> list[Outgoing]:
        """Fires the timers that are due."""
        with self.sitting(now) as sitting:
            if self._due(now):
                for timer in rules.TIMERS:
                    if now < self._resting.get(timer, now):
                        continue
                    if not sitting.run(
                        partial(rules.on_clock, region=self.region, now=sitting.now, timer=timer)
                    ):
                        self._resting[timer] = now + _REST
                self._stuck_at = now if self._due(now) else None
            else:
                self._stuck_at = None
        return sitting.outgoing

    def next_deadline(self) -> datetime | None:
        """When to tick. A deadline that ticking did not clear is put off, so that no caller spins on it."""
        if self._stuck_at:
            return self._stuck_at + _BEAT
        return rules.next_deadline(self.ledger, self.region)

    def moved(self, old: Address, new: Address, now: datetime) -> None:
        with self.sitting(now) as sitting:
            sitting.run(lambda ledger: rules.on_moved(ledger, self.region, old, new, sitting.now))

    def test_communications(self, now: datetime) -> list[Outgoing]:
        with self.sitting(now) as sitting:
            sitting.run(lambda ledger: rules.on_communications_test(ledger, self.region, sitting.now))
        return sitting.outgoing

    @contextmanager
    def sitting(self, now: datetime) -> Iterator[Sitting]:
        """Takes the write lock, with the ledger up to date. A failed commit leaves no trace in the ledger."""
        sitting = None
        try:
            with self.store.write() as transaction:
                self._fold.catch_up(transaction)
                # In UTC, as it will be read back; local times also subtract wrongly when the clocks change.
                sitting = Sitting(transaction, self._fold, now.astimezone(UTC), self._queue_as)
                yield sitting
        except BaseException:
            if sitting and sitting.ran_rules:
                self._fold.discard()
                self._gate = FloodGate()  # The provider's retries are not the sender's doing.
            raise

    def _take(self, sitting: Sitting, message: Incoming) -> Handling:
        # A time in the future would outrank every report that really came later.
        sent_at = min(message.sent_at.astimezone(UTC), sitting.now)
        handling, decision = self._decide(sitting, replace(message, text=mend(message.text), sent_at=sent_at))
        message_id = sitting.transaction.inbox.add(
            channel=message.sender.channel,
            key=message.key,
            revises=message.revises,
            sender=message.sender.id,
            text=message.text,
            details=incoming_details(message),
            sent_at=message.sent_at,
            received_at=sitting.now,
            handling=handling.value,
        )
        if decision:
            sitting.file(decision, message_id)
        return handling

    def _decide(self, sitting: Sitting, message: Incoming) -> tuple[Handling, Decision | None]:
        region, now = self.region, sitting.now
        if not self._gate.admit(message.sender, message.sent_at, region.messages_per_minute):
            return Handling.FLOOD, sitting.decide(lambda ledger: rules.on_flood(ledger, region, message, now))

        original = None
        if message.revises:
            original = sitting.transaction.inbox.latest_text(message.sender.channel, message.revises)
            original = original and mend(original)
        entropy = secrets.token_hex(16)
        if decision := sitting.decide(
            lambda ledger: rules.on_message(ledger, region, message, now, original=original, entropy=entropy)
        ):
            return Handling.HANDLED, decision
        return Handling.FAULT, sitting.decide(lambda ledger: rules.on_fault(ledger, region, message, now))

    def _due(self, now: datetime) -> bool:
        try:
            deadline = rules.next_deadline(self._fold.ledger, self.region)
        except Exception:
            if not self._stuck_at:
                log.exception("The next deadline is unknown, so every timer will be tried")
            return True
        return deadline is not None and deadline <= now


def _unseen(transaction: Transaction, messages: Iterable[Incoming]) -> list[Incoming]:
    unseen: dict[tuple[str, str], Incoming] = {}
    keys = defaultdict(list)
    for message in messages:
        unseen.setdefault((message.sender.channel, message.key), message)
        keys[message.sender.channel].append(message.key)
    for channel, wanted in keys.items():
        for key in transaction.inbox.known(channel, wanted):
            del unseen[channel, key]
    return list(unseen.values())
