"""The tables. Any change here needs a migration; a test compares the two."""

from datetime import datetime
from typing import Any

from sqlalchemy import Index, Text
from sqlmodel import Field, SQLModel

from storage.columns import AnyText, Instant, Serial


def _column(type: Any, **options: Any) -> Any:
    return Field(sa_type=type, **options)


def _id() -> Any:
    return _column(Serial, primary_key=True, sa_column_kwargs={"autoincrement": False})


class Head(SQLModel, table=True):
    """One row. Ids are drawn from it under the write lock, so they rise in commit order and never recur."""

    __tablename__ = "head"

    id: int = _id()
    generation: int = _column(Serial)  # Rises when events are removed: every fold is then out of date.
    last_message: int = _column(Serial)
    last_event: int = _column(Serial)
    last_outgoing: int = _column(Serial)
    last_receipt: int = _column(Serial)
    probes: int = _column(Serial)  # Something harmless to write, to learn whether writing works.
    first_served: datetime | None = _column(Instant)


class InboxRow(SQLModel, table=True):
    """A message as it came in."""

    __tablename__ = "inbox"
    __table_args__ = (
        Index("inbox_key", "channel", "key", unique=True),
        Index("inbox_revises", "channel", "revises"),
    )

    id: int = _id()
    channel: str = _column(Text)
    key: str = _column(AnyText)
    revises: str | None = _column(AnyText)
    sender: str = _column(AnyText)
    text: str = _column(AnyText)
    details: str = _column(AnyText)  # JSON
    sent_at: datetime = _column(Instant)
    received_at: datetime = _column(Instant)
    handling: str = _column(Text)


class EventRow(SQLModel, table=True):
    """A fact. Rows are never changed."""

    __tablename__ = "events"
    __table_args__ = (Index("events_incident", "incident"),)

    id: int = _id()
    kind: str = _column(Text)
    version: int
    data: str = _column(AnyText)  # JSON
    at: datetime = _column(Instant)
    recorded: datetime = _column(Instant)
    author: str | None = _column(AnyText)
    incident: int | None
    standing: bool  # It outlives a purge.
    message_id: int | None = _column(Serial)  # The cause. Not a foreign key: a purge may take it.


class OutboxRow(SQLModel, table=True):
    """A message to one recipient, and how far it has got."""

    __tablename__ = "outbox"
    __table_args__ = (Index("outbox_state", "state", "id"),)

    id: int = _id()
    message_id: int | None = _column(Serial)
    recipient: str = _column(AnyText)
    kind: str = _column(Text)
    incident: int | None
    text: str = _column(AnyText)
    details: str = _column(AnyText)  # JSON
    queued_at: datetime = _column(Instant)
    state: str = _column(Text)
    progress: str | None = _column(AnyText)  # JSON, once an attempt has been made
    updated_at: datetime = _column(Instant)


class ReceiptRow(SQLModel, table=True):
    """A provider's word on a parcel. Any process may take one; it waits here for the one that sends."""

    __tablename__ = "receipts"

    id: int = _id()
    reference: str = _column(AnyText)
    outcome: str = _column(Text)
    reason: str = _column(AnyText)
    received_at: datetime = _column(Instant)


class MarkRow(SQLModel, table=True):
    """Everything that a channel received before this time has been stored."""

    __tablename__ = "marks"

    channel: str = _column(Text, primary_key=True)
    caught_up_to: datetime = _column(Instant)


# The same tables for SQLAlchemy Core, which writes more than twice as fast as a session.
metadata = SQLModel.metadata
head = metadata.tables["head"]
inbox = metadata.tables["inbox"]
events = metadata.tables["events"]
outbox = metadata.tables["outbox"]
receipts = metadata.tables["receipts"]
marks = metadata.tables["marks"]
