"""The ledger as a fold of the stored events."""

from collections.abc import Iterator
from datetime import datetime

from bot.desk.recent import recent_events
from bot.desk.records import load_entry
from bot.errors import UserError
from bot.ledger.entries import UnknownEvent
from bot.ledger.state import Ledger
from prompts import say
from storage import Store, Transaction
from storage.journal import Journal, StoredEvent


class Fold:
    """A ledger, and how much of the journal is in it. What was long past `as_of` is left out."""

    def __init__(self, name: str, as_of: datetime | None = None) -> None:
        self._name = name
        self._as_of = as_of
        self.discard()

    def discard(self) -> None:
        self.ledger = Ledger()
        self.position = 0
        self.generation: int | None = None

    def catch_up(self, transaction: Transaction) -> None:
        """Applies what other processes have written, or starts again after a purge."""
        if self.generation != transaction.head.generation:
            self.discard()
        try:
            for stored in self._unread(transaction.journal):
                self.ledger.apply(load_entry(stored))
        except BaseException as error:
            self.discard()
            if isinstance(error, UnknownEvent):
                raise UserError(say("operator.newer_events", database=self._name)) from error
            raise
        self.position = transaction.head.last_event
        self.generation = transaction.head.generation

    def _unread(self, journal: Journal) -> Iterator[StoredEvent]:
        if self._as_of and not self.position:
            return recent_events(journal, self._as_of)
        return (stored for _, stored in journal.after(self.position))


def fold(store: Store) -> Ledger:
    folded = Fold(store.name)
    with store.read() as transaction:
        folded.catch_up(transaction)
    return folded.ledger
