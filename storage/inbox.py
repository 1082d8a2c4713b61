"""Messages as they came in."""

from collections.abc import Collection
from datetime import datetime

from sqlalchemy import bindparam, select, union_all

from storage.batch import Batch
from storage.tables import inbox

PURGED = "purged"  # The handling of a message of which only the key is left.

_KNOWN = select(inbox.c.key).where(
    inbox.c.channel == bindparam("channel"), inbox.c.key.in_(bindparam("keys", expanding=True))
)


class Inbox:
    def __init__(self, batch: Batch) -> None:
        self._batch = batch

    def known(self, channel: str, keys: Collection[str]) -> set[str]:
        return set(self._batch.execute(_KNOWN, {"channel": channel, "keys": list(keys)}).scalars())

    def add(
        self,
        *,
        channel: str,
        key: str,
        revises: str | None,
        sender: str,
        text: str,
        details: str,
        sent_at: datetime,
        received_at: datetime,
        handling: str,
    ) -> int:
        head = self._batch.head
        head.last_message += 1
        self._batch.add(
            inbox,
            id=head.last_message,
            channel=channel,
            key=key,
            revises=revises,
            sender=sender,
            text=text,
            details=details,
            sent_at=sent_at,
            received_at=received_at,
            handling=handling,
        )
        return head.last_message

    def latest_text(self, channel: str, key: str) -> str | None:
        """The text of a message after its edits so far."""
        texts = select(inbox.c.text, inbox.c.sent_at, inbox.c.id).where(
            inbox.c.channel == channel, inbox.c.handling != PURGED
        )
        versions = union_all(texts.where(inbox.c.key == key), texts.where(inbox.c.revises == key))
        latest = max(self._batch.execute(versions), key=lambda row: (row.sent_at, row.id), default=None)
        return latest.text if latest else None
