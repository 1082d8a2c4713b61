"""Gathers a picture from the desk: as things stand, or as they stood."""

import asyncio
from datetime import datetime
from functools import partial

from adapters.web import recall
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
from storage.journal import StoredEvent


def glance(desk: Desk, now: datetime) -> Turn:
    """A turn in which nothing is recorded."""
    return Turn(desk.ledger, desk.region, now, now)


def present(desk: Desk, now: datetime, lens: Lens) -> Picture:
    return picture(glance(desk, now), lens, *_from_storage(desk, lens, now))


async def past(host: Host, lens: Lens, at: datetime) -> Picture:
    """Folds a ledger of its own, a page at a time, so that no message waits for it."""
    region, incidents = await host.run(lambda desk, _: (desk.region, _sharing_beds(desk.ledger)))
    ledger, position = Ledger(), 0
    while page := await host.run(partial(_page, incidents=incidents, after=position)):
        position = page[-1][0]
        if not await asyncio.to_thread(_fold, ledger, [stored for _, stored in page], at):
            break
    recent, failed = await host.run(lambda desk, _: _from_storage(desk, lens, at))
    return picture(Turn(ledger, region, at, at), lens, recent, failed)


def _sharing_beds(ledger: Ledger) -> list[int]:
    return [incident.id for incident in ledger.incidents.values() if incident.beds is ledger.beds]


def _page(desk: Desk, now: datetime, incidents: list[int], after: int) -> list[tuple[int, StoredEvent]]:
    with desk.store.read() as transaction:
        return recall.page_of_events(transaction, incidents, after)


def _fold(ledger: Ledger, events: list[StoredEvent], until: datetime) -> bool:
    """False once `until` has been passed."""
    for stored in events:
        if stored.recorded > until:
            return False
        ledger.apply(load_entry(stored))
    return True


def _from_storage(desk: Desk, lens: Lens, at: datetime) -> tuple[list[Entry], list[Outgoing]]:
    if lens.incident is None:
        return [], []
    with desk.store.read() as transaction:
        events = recall.latest_events(transaction, lens.incident, timeline.kinds(lens), at, timeline.LENGTH)
        rows = recall.failed(transaction, lens.incident, at - FAILURES_SHOWN_FOR, at) if lens.oversees else []
    return [load_entry(stored) for stored in events], [load_outgoing(row) for row in rows]
