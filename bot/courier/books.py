"""Keeps the courier and the outbox in step.

A parcel is marked sent only after it has left, so a crash in between sends it again.
"""

import logging
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from bot import rules
from bot.channel import Receipt
from bot.courier.courier import Courier
from bot.courier.letter import Letter, read_reference
from bot.desk import Desk
from bot.desk.sitting import Sitting
from storage import Transaction
from storage.outbox import Change, State, StoredReceipt

log = logging.getLogger(__name__)

_RECEIPTS_AT_ONCE = 500


@dataclass(frozen=True, slots=True)
class News:
    queued: list[Letter]
    receipts: list[StoredReceipt]
    named: dict[int, Letter]  # By those receipts.
    last_outgoing: int


class Books:
    """One round is `collect`, `exchange`, `absorb`. Only `exchange` waits for the database, and it does not
    touch the courier, so it may run on another thread while parcels come and go.

    A failed round loses nothing: the next one saves what it could not.
    """

    def __init__(self, courier: Courier) -> None:
        self.settled: Counter[State] = Counter()
        self.unreported = 0
        self._courier = courier
        self._unsaved: dict[int, tuple[Letter, Change]] = {}
        self._last_outgoing = 0
        self._last_receipt = 0
        self._dropped_receipts = 0

    def collect(self) -> None:
        self._unsaved |= {id: (letter, letter.change()) for id, letter in self._courier.changed.items()}
        self._courier.changed.clear()

    def exchange(self, desk: Desk, now: datetime) -> News:
        if not self._unsaved and self._dropped_receipts == self._last_receipt:
            with desk.store.read() as transaction:
                return self._read(transaction)
        with desk.sitting(now) as sitting:
            self._report_failures(desk, sitting)
            outbox = sitting.transaction.outbox
            outbox.update([change for _, change in self._unsaved.values()], now)
            if self._dropped_receipts < self._last_receipt:
                outbox.drop_receipts(through=self._last_receipt)
            return self._read(sitting.transaction)

    def absorb(self, news: News, now: float) -> None:
        for letter, change in self._unsaved.values():
            self._count(letter, change.state)
        self._unsaved.clear()
        self._dropped_receipts = self._last_receipt

        courier = self._courier
        for letter in news.queued:
            courier.add(letter, now)
        self._last_outgoing = news.last_outgoing

        for stored in news.receipts:
            receipt = Receipt(stored.outcome)
            stamps, whole = read_reference(stored.reference)
            if whole or receipt is not Receipt.DELIVERED:  # One part's arrival says nothing of the others.
                for stamp in stamps:
                    # What the courier holds is newer than what was read.
                    held = courier.waiting.get(stamp.id) or courier.changed.get(stamp.id)
                    if known := held or news.named.get(stamp.id):
                        courier.hear(known, stamp, receipt, stored.reason, now)
            self._last_receipt = stored.id

    def _report_failures(self, desk: Desk, sitting: Sitting) -> None:
        """In the commit that marks them failed, so that people are told exactly once."""
        failed = {
            id: letter
            for id, (letter, change) in self._unsaved.items()
            if change.state is State.FAILED and letter.needs_report
        }
        for queued in sitting.transaction.outbox.get(failed):
            if queued.state in (State.WAITING, State.SENT):
                outgoing = failed[queued.id].outgoing
                sitting.run(
                    partial(rules.on_undelivered, region=desk.region, outgoing=outgoing, now=sitting.now)
                )

    def _read(self, transaction: Transaction) -> News:
        head, outbox = transaction.head, transaction.outbox
        queued = outbox.waiting(after=self._last_outgoing) if head.last_outgoing > self._last_outgoing else []
        receipts = []
        if head.last_receipt > self._last_receipt:
            receipts = outbox.receipts(after=self._last_receipt, limit=_RECEIPTS_AT_ONCE)
        ids = {stamp.id for receipt in receipts for stamp in read_reference(receipt.reference)[0]}
        named = {row.id: Letter.load(row) for row in outbox.get(ids)}
        return News([Letter.load(row) for row in queued], receipts, named, head.last_outgoing)

    def _count(self, letter: Letter, state: State) -> None:
        if state is State.WAITING:
            return
        self.settled[state] += 1
        if state is State.FAILED:
            facts = {"outgoing": letter.id, "kind": letter.outgoing.kind, "reason": letter.reason}
            if letter.outgoing.about_failure:
                self.unreported += 1
                log.error("A report of an undelivered message was itself not delivered", extra=facts)
            else:
                log.warning("A message was not delivered", extra=facts)
