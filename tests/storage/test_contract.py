"""What both databases must do alike."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from storage import StorageError, Store, migrations, tables
from storage.journal import StoredEvent
from storage.outbox import Change, State, StoredOutgoing

pytest_plugins = ["tests.postgres"]

NOW = datetime(2026, 12, 21, 22, 0, tzinfo=UTC)
EVENT = StoredEvent("tagged", 1, "{}", NOW, NOW, "medcomm", 1, False)
NOTICE = StoredOutgoing("vcmc", "notice", 1, "4821 is coming", "{}")


def add_message(transaction, key, text="status", revises=None, sent_at=NOW, channel="sms"):
    return transaction.inbox.add(
        channel=channel,
        key=key,
        revises=revises,
        sender="+18055550101",
        text=text,
        details="{}",
        sent_at=sent_at,
        received_at=NOW,
        handling="handled",
    )


def events(store):
    with store.read() as transaction:
        return list(transaction.journal.after(0))


def test_the_migrations_build_the_tables_that_the_code_declares(store):
    options = {"version_table": migrations.VERSION_TABLE}
    with store._database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts=options), tables.metadata) == []


def test_the_list_of_revisions_is_alembics():
    scripts = ScriptDirectory(str(migrations.FOLDER)).walk_revisions()
    assert tuple(script.revision for script in scripts)[::-1] == migrations.REVISIONS


def test_a_commit_is_there_after_reopening(store, database_url):
    assert store.is_empty()
    with store.write() as transaction:
        message = add_message(transaction, "SM1")
        transaction.journal.append(EVENT, message)
        transaction.outbox.add(NOTICE, message, State.WAITING, NOW)

    with Store.open(database_url) as again, again.read() as transaction:
        assert not again.is_empty()
        assert transaction.inbox.known("sms", ["SM1", "SM2"]) == {"SM1"}
        assert transaction.inbox.known("slack", ["SM1"]) == set()
        assert list(transaction.journal.after(0)) == [(1, EVENT)]
        assert [queued.outgoing for queued in transaction.outbox.waiting()] == [NOTICE]


def test_a_failed_transaction_leaves_nothing(store):
    with pytest.raises(ZeroDivisionError), store.write() as transaction:
        transaction.journal.append(EVENT, add_message(transaction, "SM1"))
        transaction.flush()
        raise ZeroDivisionError
    assert store.is_empty()
    assert events(store) == []


def test_the_database_itself_refuses_a_key_twice_and_does_not_quote_it(store):
    with store.write() as transaction:
        add_message(transaction, "SM1")
    with pytest.raises(StorageError) as refused, store.write() as transaction:
        add_message(transaction, "SM1", "name 4821 Jane Doe")
    assert "Jane" not in str(refused.value)


@pytest.mark.parametrize("text", ["", "a\0b", "half \ud83d pair", "\uffff0000", "\\u0000", "🚑 é"])
def test_any_text_comes_back_as_it_went_in(store, text):
    event = EVENT._replace(data=text, author=text)
    with store.write() as transaction:
        add_message(transaction, f"key{text}", text)
        transaction.journal.append(event, None)
    with store.read() as transaction:
        assert transaction.inbox.latest_text("sms", f"key{text}") == text
        assert transaction.inbox.known("sms", [f"key{text}"]) == {f"key{text}"}
    assert events(store) == [(1, event)]


def test_a_local_time_comes_back_as_the_same_instant(store):
    local = NOW.replace(microsecond=7).astimezone(ZoneInfo("America/Los_Angeles"))
    with store.write() as transaction:
        transaction.journal.append(EVENT._replace(at=local), None)
    assert events(store)[0][1].at == local


def test_the_latest_text_is_the_last_edit_made_not_the_last_to_arrive(store):
    with store.write() as transaction:
        add_message(transaction, "1", "first")
        add_message(transaction, "3", "third", revises="1", sent_at=NOW + timedelta(seconds=2))
        add_message(transaction, "2", "second", revises="1", sent_at=NOW + timedelta(seconds=1))
        assert transaction.inbox.latest_text("sms", "1") == "third"
        assert transaction.inbox.latest_text("sms", "unknown") is None


def test_a_long_journal_is_read_whole_and_in_order(store):
    with store.write() as transaction:
        for _ in range(4500):
            transaction.journal.append(EVENT, None)
    assert [position for position, _ in events(store)] == list(range(1, 4501))


def test_writers_take_turns(store, database_url):
    def append_many(_):
        with Store.open(database_url) as own:
            for _ in range(25):
                with own.write() as transaction:
                    transaction.journal.append(EVENT._replace(data=str(transaction.head.last_event)), None)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(append_many, range(3)))
    assert [event.data for _, event in events(store)] == [str(count) for count in range(75)]


def test_a_reader_keeps_its_view_and_holds_up_no_writer(store, database_url):
    with Store.open(database_url, read_only=True) as reader, reader.read() as view:
        with store.write() as transaction:
            add_message(transaction, "SM1")
        assert view.inbox.known("sms", ["SM1"]) == set()


def test_a_read_only_store_cannot_write(store, database_url):
    with Store.open(database_url, read_only=True) as reader:
        with pytest.raises(StorageError), reader.write() as transaction:
            add_message(transaction, "SM1")
        assert reader.is_empty()


@pytest.mark.parametrize("final", [State.DELIVERED, State.FAILED, State.SUPERSEDED, State.REHEARSED])
def test_a_final_state_is_never_overwritten(store, final):
    with store.write() as transaction:
        transaction.outbox.add(NOTICE, None, final, NOW)
        transaction.outbox.update([Change(1, State.SENT, "{}")], NOW)
        assert transaction.outbox.count() == {final: 1}
        assert transaction.outbox.waiting() == []


def test_a_mark_never_moves_back(store):
    with store.write() as transaction:
        assert transaction.marks.get("slack") is None
        transaction.marks.advance("slack", NOW)
        transaction.marks.advance("slack", NOW + timedelta(minutes=2))
        transaction.marks.advance("slack", NOW + timedelta(minutes=1))
        assert transaction.marks.get("slack") == NOW + timedelta(minutes=2)


def test_one_process_leads_at_a_time(store, database_url):
    with Store.open(database_url) as other:
        assert store.lead()
        assert not other.lead()
        assert store.lead()
        store.resign()
        assert any(other.lead() for _ in range(1000))  # The server ends a session in its own time.
        assert not store.lead()


def test_two_processes_may_create_the_database_together(database_url):
    code = f"from storage import Store; assert Store.open({database_url!r}).is_empty()"
    processes = [subprocess.Popen([sys.executable, "-c", code]) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
