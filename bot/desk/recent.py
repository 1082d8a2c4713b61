"""Where a fold may begin, so that years of closed incidents cost the service neither time nor memory."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from bot.desk.records import load_entry
from bot.ledger.incidents import IncidentOpened
from storage.journal import Journal, StoredEvent

# Well past the 72 hours for which a closed incident can be written to or seen.
_MEMORY = timedelta(days=7)


def recent_events(journal: Journal, now: datetime) -> Iterator[StoredEvent]:
    """All that can still matter: what a purge would have left."""
    start = _start(journal, now - _MEMORY)
    yield from journal.standing(through=start)
    yield from (stored for _, stored in journal.after(start))


def _start(journal: Journal, long_ago: datetime) -> int:
    """Just before the last incident that opened long ago, alone, and after all earlier ones had ended."""
    clear, reached = [], 0
    for extent in journal.extents():
        if extent.first > reached:
            clear.append(extent.first)
        reached = max(reached, extent.last)
    for position in reversed(clear):
        entry = load_entry(journal.at(position))
        if entry.recorded < long_ago and isinstance(entry.event, IncidentOpened) and entry.event.after:
            return position - 1
    return 0
