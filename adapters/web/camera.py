"""Takes pictures of the ledger: as it stands, or as it stood."""

import asyncio
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from itertools import takewhile

from adapters.web.host import Host
from bot.board import timeline
from bot.board.attention import FAILURES_SHOWN_FOR
from bot.board.lens import Lens
from bot.board.picture import Picture, picture
from bot.desk import Desk
from bot.desk.records import load_entry, load_outgoing
from bot.ledger.events import Entry
from bot.ledger.state import Ledger
from bot.messages import Outgoing
from bot.turn import Turn
from storage import Transaction, recall
from storage.journal import StoredEvent

_Page = list[tuple[int, StoredEvent]]


def glance(desk: Desk, now: datetime) -> Turn:
    """A turn in which nothing is recorded."""
    return Turn(desk.ledger, desk.region, now, now)


@dataclass
class _Tail:
    """The end of a timeline. It is kept, so that each picture reads only what is new."""

    position: int = 0
    entries: list[Entry] = field(default_factory=list)

    def extend(self, transaction: Transaction, lens: Lens, to: int) -> list[Entry]:
        if lens.incident and to > self.position:
            unread = range(self.position + 1, to + 1)
            events = recall.latest_events(
                transaction, lens.incident, timeline.kinds(lens), unread, timeline.LENGTH
            )
            self.entries = [*map(load_entry, events), *self.entries][: timeline.LENGTH]
            self.position = to
        return self.entries


class Camera:
    def __init__(self, host: Host) -> None:
        self._host = host
        self._tails: dict[object, _Tail] = {}
        self._rewinding = asyncio.Lock()  # Each look back takes a ledger's worth of memory.

    def present(self, desk: Desk, now: datetime, lens: Lens) -> Picture:
        """A job for the host."""
        tail = self._tails.setdefault((lens.incident, timeline.kinds(lens)), _Tail())
        with desk.store.read() as transaction:
            recent = tail.extend(transaction, lens, transaction.head.last_event)
            failed = _failed(transaction, lens, now)
        return picture(glance(desk, now), lens, recent, failed)

    async def past(self, lens: Lens, at: datetime) -> Picture:
        """Folds a ledger of its own, a page at a time, so that no message waits for it."""
        run = self._host.run
        region, incidents = await run(lambda desk, _: (desk.region, _sharing_beds(desk.ledger)))
        async with self._rewinding:
            ledger, position = Ledger(), 0
            while page := await run(partial(_page, incidents=incidents, after=position, until=at)):
                position = page[-1][0]
                await asyncio.to_thread(_fold, ledger, page)

            def look_up(desk: Desk, now: datetime) -> tuple[list[Entry], list[Outgoing]]:
                with desk.store.read() as transaction:
                    return _Tail().extend(transaction, lens, position), _failed(transaction, lens, at)

            return picture(Turn(ledger, region, at, at), lens, *await run(look_up))


def _sharing_beds(ledger: Ledger) -> list[int]:
    return [incident.id for incident in ledger.incidents.values() if incident.beds is ledger.beds]


def _page(desk: Desk, now: datetime, incidents: list[int], after: int, until: datetime) -> _Page:
    """It stops at the first later event. Two machines' clocks may differ, and a fold can have no gap."""
    with desk.store.read() as transaction:
        page = recall.page_of_events(transaction, incidents, after)
    return list(takewhile(lambda item: item[1].recorded <= until, page))


def _fold(ledger: Ledger, page: _Page) -> None:
    for _, stored in page:
        ledger.apply(load_entry(stored))


def _failed(transaction: Transaction, lens: Lens, at: datetime) -> list[Outgoing]:
    if not (lens.oversees and lens.incident):
        return []
    return [
        load_outgoing(row) for row in recall.failed(transaction, lens.incident, at - FAILURES_SHOWN_FOR, at)
    ]
