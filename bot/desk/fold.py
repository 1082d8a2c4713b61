"""The ledger as a fold of the stored events."""

from bot.desk.records import load_entry
from bot.errors import UserError
from bot.ledger.entries import UnknownEvent
from bot.ledger.state import Ledger
from prompts import say
from storage import Store, Transaction


class Fold:
    """A ledger, and how much of the journal is in it."""

    def __init__(self, name: str) -> None:
        self._name = name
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
            for _, stored in transaction.journal.after(self.position):
                self.ledger.apply(load_entry(stored))
        except BaseException as error:
            self.discard()
            if isinstance(error, UnknownEvent):
                raise UserError(say("operator.newer_events", database=self._name)) from error
            raise
        self.position = transaction.head.last_event
        self.generation = transaction.head.generation


def fold(store: Store) -> Ledger:
    folded = Fold(store.name)
    with store.read() as transaction:
        folded.catch_up(transaction)
    return folded.ledger
