"""One transaction, and the parts of the database as seen through it."""

from sqlalchemy import Connection

from storage.batch import Batch
from storage.inbox import Inbox
from storage.journal import Journal
from storage.marks import Marks
from storage.outbox import Outbox


class Transaction:
    def __init__(self, connection: Connection) -> None:
        self.batch = Batch(connection)
        self.head = self.batch.head
        self.inbox = Inbox(self.batch)
        self.journal = Journal(self.batch)
        self.outbox = Outbox(self.batch)
        self.marks = Marks(self.batch)

    def flush(self) -> None:
        self.batch.flush()
