"""The first tables."""

from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, DateTime, Integer, Text

revision = "0001"
down_revision = None

Serial = BigInteger().with_variant(Integer(), "sqlite")
Instant = DateTime(timezone=True)


def upgrade() -> None:
    counters = ("generation", "last_message", "last_event", "last_outgoing", "last_receipt", "probes")
    head = op.create_table(
        "head",
        Column("id", Serial, primary_key=True, autoincrement=False),
        *(Column(counter, Serial, nullable=False) for counter in counters),
        Column("first_served", Instant),
    )
    op.bulk_insert(head, [{"id": 1} | dict.fromkeys(counters, 0)])

    op.create_table(
        "inbox",
        Column("id", Serial, primary_key=True, autoincrement=False),
        Column("channel", Text, nullable=False),
        Column("key", Text, nullable=False),
        Column("revises", Text),
        Column("sender", Text, nullable=False),
        Column("text", Text, nullable=False),
        Column("details", Text, nullable=False),
        Column("sent_at", Instant, nullable=False),
        Column("received_at", Instant, nullable=False),
        Column("handling", Text, nullable=False),
    )
    op.create_index("inbox_key", "inbox", ["channel", "key"], unique=True)
    op.create_index("inbox_revises", "inbox", ["channel", "revises"])

    op.create_table(
        "events",
        Column("id", Serial, primary_key=True, autoincrement=False),
        Column("kind", Text, nullable=False),
        Column("version", Integer, nullable=False),
        Column("data", Text, nullable=False),
        Column("at", Instant, nullable=False),
        Column("recorded", Instant, nullable=False),
        Column("author", Text),
        Column("incident", Integer),
        Column("standing", Boolean, nullable=False),
        Column("message_id", Serial),
    )
    op.create_index("events_incident", "events", ["incident"])

    op.create_table(
        "outbox",
        Column("id", Serial, primary_key=True, autoincrement=False),
        Column("message_id", Serial),
        Column("recipient", Text, nullable=False),
        Column("kind", Text, nullable=False),
        Column("incident", Integer),
        Column("text", Text, nullable=False),
        Column("details", Text, nullable=False),
        Column("queued_at", Instant, nullable=False),
        Column("state", Text, nullable=False),
        Column("progress", Text),
        Column("updated_at", Instant, nullable=False),
    )
    op.create_index("outbox_state", "outbox", ["state", "id"])

    op.create_table(
        "receipts",
        Column("id", Serial, primary_key=True, autoincrement=False),
        Column("reference", Text, nullable=False),
        Column("outcome", Text, nullable=False),
        Column("reason", Text, nullable=False),
        Column("received_at", Instant, nullable=False),
    )

    op.create_table(
        "marks",
        Column("channel", Text, primary_key=True),
        Column("caught_up_to", Instant, nullable=False),
    )
