"""The courier with a real outbox."""

from datetime import UTC, datetime

import pytest

from bot.channel import Receipt, Unreachable
from bot.courier import Books, Courier
from bot.desk import Desk
from bot.desk.records import store_outgoing
from bot.messages import Address, Kind, Outgoing
from bot.region.loader import load_region
from storage import StorageError, Store, Transaction
from storage.outbox import State
from tests.bot.courier.simulation import CALL, PHONE, SLACK
from tests.faults.site import BASE, REGION

pytest_plugins = ["tests.postgres"]

NOW = datetime(2026, 12, 21, 22, 0, tzinfo=UTC)


class Process:
    def __init__(self, store):
        self.desk = Desk(store, load_region(REGION))
        self.courier = Courier(["sms", "slack", "telegram", "voice"], segments_per_second=1000)
        self.books = Books(self.courier)
        self.clock = 0

    def balance(self):
        self.books.collect()
        self.books.absorb(self.books.exchange(self.desk, NOW), self.clock)

    def depart(self):
        self.balance()
        self.clock += 10
        return self.courier.dispatch(self.clock)

    def send(self, error=None):
        trips = self.depart()
        for trip in trips:
            self.courier.finish(trip, error, self.clock)
        return [trip.parcel for trip in trips]


@pytest.fixture
def store(database_url):
    with Store.open(database_url) as store:
        yield store


def queue(store, *route, text="4821 is coming", **details):
    outgoing = Outgoing("vcmc", route, Kind.NOTICE, text, **details)
    with store.write() as transaction:
        transaction.outbox.add(store_outgoing(outgoing), None, State.WAITING, NOW)


def receipt(store, reference, outcome):
    with store.write() as transaction:
        transaction.outbox.add_receipt(reference, outcome, "30005", NOW)


def rows(store):
    with store.read() as transaction:
        return transaction.outbox.get(range(100))


def reports_to_base(store):
    return [row for row in rows(store) if row.outgoing.recipient == "base"]


def test_a_parcel_is_sent_again_unless_it_was_marked(store):
    queue(store, PHONE)
    assert Process(store).send()
    second = Process(store)
    assert second.send()
    second.balance()
    assert Process(store).send() == []


def test_a_receipt_that_another_process_took_outlives_a_restart(store):
    queue(store, PHONE, SLACK)
    first = Process(store)
    [parcel] = first.send()
    first.balance()
    receipt(store, parcel.reference, Receipt.UNREACHABLE)
    Process(store).balance()  # It reads the receipt, and dies before saving anything.

    last = Process(store)
    assert [parcel.address for parcel in last.send()] == [SLACK]
    last.balance()
    with store.read() as transaction:
        assert transaction.outbox.receipts(0, 10) == []


def test_a_late_failure_does_not_undo_a_delivery(store):
    queue(store, PHONE)
    process = Process(store)
    [parcel] = process.send()
    for outcome in (Receipt.DELIVERED, Receipt.UNREACHABLE):
        receipt(store, parcel.reference, outcome)
        assert process.send() == []
    assert [row.state for row in rows(store)] == [State.DELIVERED]


def test_one_parts_delivery_does_not_hide_anothers_loss(store):
    queue(store, PHONE, SLACK, text="word " * 200)
    process = Process(store)
    first, second = process.send() + process.send()
    receipt(store, second.reference, Receipt.DELIVERED)
    receipt(store, first.reference, Receipt.UNREACHABLE)
    assert [parcel.address for parcel in process.send()] == [SLACK]


def test_a_receipt_that_names_nothing_is_dropped(store):
    queue(store, PHONE)
    for reference in ("", "junk", "77.0.0", "1.9.0", "9" * 30 + ".0.0"):
        receipt(store, reference, Receipt.UNREACHABLE)
    assert len(Process(store).send()) == 1


def test_a_failure_is_reported_once_through_a_failed_commit_and_two_leaders(store, monkeypatch):
    def full_disk(_):
        raise StorageError("full")

    queue(store, PHONE)
    old, new = Process(store), Process(store)
    old.send(Unreachable("opted out"))
    new.send(Unreachable("opted out"))
    with monkeypatch.context() as patch, pytest.raises(StorageError):
        patch.setattr(Transaction, "flush", full_disk)
        old.balance()
    assert [row.state for row in rows(store)] == [State.WAITING]

    old.balance()
    assert len(reports_to_base(store)) == 1
    new.balance()
    assert len(reports_to_base(store)) == 1
    assert rows(store)[0].state is State.FAILED


def test_a_failed_call_and_a_failed_report_are_not_reported(store, caplog):
    queue(store, CALL)
    queue(store, Address("sms", BASE), about_failure=True)
    process = Process(store)
    process.send(Unreachable("no such number"))
    process.balance()
    assert [row.state for row in rows(store)] == [State.FAILED] * 2
    assert process.books.unreported == 1
    assert sorted(record.levelname for record in caplog.records) == ["ERROR", "WARNING"]
