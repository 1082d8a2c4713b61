"""What the channels call. Every call returns only after its commit."""

import asyncio
from collections.abc import Iterable
from datetime import datetime

from adapters.service.metrics import Metrics
from adapters.service.writer import GroupCommit, Writer
from bot import rules
from bot.channel import Receipt
from bot.desk import Desk
from bot.messages import Address, Incoming

_Receipt = tuple[str, Receipt, str]


class StoringIntake:
    def __init__(self, writer: Writer, metrics: Metrics, news: asyncio.Event) -> None:
        self._writer = writer
        self._metrics = metrics
        self._news = news  # Tells the courier to look at the outbox.
        self._messages = GroupCommit(self._store_messages)
        self._receipts = GroupCommit(self._store_receipts)

    async def begin(self, channels: Iterable[str]) -> None:
        """What a channel received before mcibot first served it is history, not a backlog."""

        def mark(desk: Desk, now: datetime) -> None:
            with desk.store.write() as transaction:
                transaction.head.first_served = transaction.head.first_served or now
                for channel in channels:
                    if transaction.marks.get(channel) is None:
                        transaction.marks.advance(channel, now)

        await self._writer.run(mark)

    async def receive(self, message: Incoming) -> None:
        with self._metrics.store_seconds.time():
            await self._messages.add(message)

    async def receipt(self, reference: str, receipt: Receipt, reason: str = "") -> None:
        await self._receipts.add((reference, receipt, reason))

    async def moved(self, old: Address, new: Address) -> None:
        await self._writer.run(lambda desk, now: desk.moved(old, new, now))
        self._news.set()

    async def caught_up_to(self, channel: str) -> datetime:
        def read(desk: Desk, now: datetime) -> datetime:
            with desk.store.read() as transaction:
                return transaction.marks.get(channel) or transaction.head.first_served or now

        return await self._writer.run(read)

    async def mark_caught_up(self, channel: str, time: datetime) -> None:
        def mark(desk: Desk, now: datetime) -> None:
            with desk.store.write() as transaction:
                first_served = transaction.head.first_served or now
                transaction.marks.advance(channel, max(first_served, min(time, now)))

        await self._writer.run(mark)

    async def chats(self, channel: str) -> list[str]:
        return await self._writer.run(
            lambda desk, _: rules.private_chats(desk.refresh(), desk.region, channel)
        )

    async def _store_messages(self, messages: list[Incoming]) -> None:
        await self._writer.run(lambda desk, now: desk.receive(messages, now))
        self._writer.committed()
        self._news.set()

    async def _store_receipts(self, receipts: list[_Receipt]) -> None:
        def store(desk: Desk, now: datetime) -> None:
            with desk.store.write() as transaction:
                for reference, receipt, reason in receipts:
                    transaction.outbox.add_receipt(reference, receipt.value, reason, now)

        await self._writer.run(store)
        self._news.set()
