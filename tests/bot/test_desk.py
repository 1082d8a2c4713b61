"""The transaction: one effect for each message, whatever fails."""

from dataclasses import fields, replace
from datetime import UTC, datetime, timedelta
from itertools import count

import pytest

from bot import rules
from bot.desk import Desk, fold
from bot.desk.records import load_outgoing, store_outgoing
from bot.errors import UserError
from bot.ledger.events import Entry, Purged
from bot.messages import Address, Button, Incoming, Kind, Outgoing, Priority, Sheet
from bot.region.loader import load_region
from storage import StorageError, Store, Transaction, tables
from storage.journal import StoredEvent
from storage.outbox import State
from tests.faults.site import MEDCOMM, REGION, VCMC

pytest_plugins = ["tests.postgres"]

NOW = datetime(2026, 12, 21, 22, 0, tzinfo=UTC)
_keys = count()


def message(text, sender=MEDCOMM, at=NOW, **details):
    address = Address("sms" if sender.startswith("+") else "telegram", sender)
    return Incoming(f"key{next(_keys)}", address, address, text, at, **details)


def tags(ledger):
    return [patient.tag for patient in ledger.patients.values()]


def inbox(store):
    with store.read() as transaction:
        return transaction.batch.execute(tables.inbox.select().order_by("id")).all()


@pytest.fixture
def store():
    with Store.open() as store:
        yield store


@pytest.fixture
def desk(store):
    desk = Desk(store, load_region(REGION))
    desk.receive([message("mci Rice Ave")], NOW)
    return desk


@pytest.fixture
def bug(monkeypatch):
    """Makes the rules raise on tag 4822, after they have changed the ledger."""
    on_message = rules.on_message

    def faulty(ledger, region, message, now, **details):
        outcome = on_message(ledger, region, message, now, **details)
        if "4822" in message.text:
            raise KeyError
        return outcome

    monkeypatch.setattr(rules, "on_message", faulty)


def test_a_message_is_stored_with_its_events_and_what_it_sends(desk, store):
    sent = desk.receive([message("tag 4821 I M 34 to VCMC")], NOW)
    assert {"medcomm", "vcmc"} <= {outgoing.to for outgoing in sent}
    assert tags(fold(store)) == ["4821"]
    assert fold(store) == desk.ledger
    with store.read() as transaction:
        assert [load_outgoing(row.outgoing) for row in transaction.outbox.waiting()][-len(sent) :] == sent


def test_every_field_of_an_outgoing_message_is_kept():
    route = (Address("slack", "C0OPS"), Address("aprs", "N0CALL-7"))
    sheet, buttons = Sheet("title", "table", "notes"), (Button("Same", "q1"),)
    outgoing = Outgoing(
        "ops", route, Kind.ALERT, "text", Priority.URGENT, sheet, buttons, "1.2", "poll", "IMM"
    )
    outgoing = replace(
        outgoing, author="medcomm", incident=3, patients=(4, 5), about_failure=True, confidential=True
    )
    assert all(getattr(outgoing, field.name) != field.default for field in fields(Outgoing))
    assert load_outgoing(store_outgoing(outgoing)) == outgoing


def test_a_redelivery_changes_nothing_in_the_same_commit_or_after_a_restart(desk, store):
    walk_in = message("walkin D F 40", VCMC)
    desk.receive([walk_in, walk_in], NOW)
    assert Desk(store, desk.region).receive([walk_in], NOW) == []
    assert tags(fold(store)) == ["W1"]


def test_desks_that_share_a_database_see_each_others_work(database_url):
    with Store.open(database_url) as one, Store.open(database_url) as other:
        desks = [Desk(one, load_region(REGION)), Desk(other, load_region(REGION))]
        desks[1].receive([message("mci Rice Ave")], NOW)
        for turn in range(4):
            desks[turn % 2].receive([message("walkin D F 40", VCMC)], NOW)
        assert tags(desks[1].ledger) == ["W1", "W2", "W3", "W4"]
        assert desks[0].refresh() == desks[1].ledger == fold(one)


def test_a_bug_in_a_rule_loses_no_message_and_blocks_no_other(desk, store, bug):
    sent = desk.receive([message(f"tag {tag} I M 34 to VCMC") for tag in (4821, 4822, 4823)], NOW)
    assert tags(desk.ledger) == ["4821", "4823"]
    assert desk.ledger == fold(store)
    assert [row.handling for row in inbox(store)[1:]] == ["handled", "fault", "handled"]
    assert [outgoing.to for outgoing in sent if outgoing.kind is Kind.REFUSAL] == ["medcomm"]


def test_a_message_is_kept_even_if_the_apology_fails_too(desk, store, bug, monkeypatch):
    monkeypatch.setattr(rules, "on_fault", None)
    assert desk.receive([message("tag 4822 I M 34")], NOW) == []
    assert inbox(store)[-1].text == "tag 4822 I M 34"


def test_an_event_that_could_not_be_read_back_is_never_written(desk, store, monkeypatch):
    outcome = rules.Outcome([Entry(Purged(None, 0, 0), NOW, NOW, None)], [])
    monkeypatch.setattr(rules, "on_message", lambda *_, **__: outcome)
    desk.receive([message("status")], NOW)
    assert inbox(store)[-1].handling == "fault"
    assert fold(store) == desk.ledger


def test_a_failed_commit_leaves_the_ledger_as_it_was(desk, store, monkeypatch):
    def full_disk(_):
        raise StorageError("full")

    tag = message("tag 4821 I M 34")
    with monkeypatch.context() as patch, pytest.raises(StorageError):
        patch.setattr(Transaction, "flush", full_disk)
        desk.receive([tag], NOW)
    assert tags(desk.ledger) == []
    desk.receive([tag], NOW)
    assert tags(fold(store)) == ["4821"]


@pytest.mark.parametrize("odd", ["\0", "\ud83d"])
def test_a_patient_is_recorded_whatever_a_phone_adds(database_url, odd):
    text = f"tag 4821 I M 34 to VCMC burns {odd} arm"
    with Store.open(database_url) as store:
        sent = Desk(store, load_region(REGION)).receive([message("mci Rice Ave"), message(text)], NOW)
        assert tags(fold(store)) == ["4821"]
        assert inbox(store)[-1].text == text
        assert all(outgoing.text.encode() for outgoing in sent)


def test_a_late_message_keeps_its_time_and_none_is_from_the_future(desk):
    later = NOW + timedelta(minutes=9)
    desk.receive(
        [message("tag 4821 I M 34"), message("tag 4822 I M 34", at=later + timedelta(days=1))], later
    )
    assert [entries[0].at for entries in desk.ledger.incidents[1].history.values()] == [NOW, later]


def test_a_flood_is_stored_but_not_carried_out_and_catching_up_is_no_flood(desk, store):
    desk.region = replace(desk.region, messages_per_minute=3)
    hour = NOW + timedelta(hours=1)
    backlog = [message("walkin D F 40", VCMC, NOW + timedelta(minutes=minute)) for minute in range(5)]
    flood = [message("walkin D F 40", VCMC, hour) for _ in range(5)]
    desk.receive([*backlog, *flood, message("status", at=hour)], hour)
    assert [row.handling for row in inbox(store)[1:]] == ["handled"] * 8 + ["flood"] * 2 + ["handled"]
    assert len(desk.ledger.patients) == 8


def test_an_edit_comes_with_the_latest_text_of_its_original(desk, monkeypatch):
    originals = []

    def spy(*_, original, entropy):
        originals.append(original)
        return rules.Outcome([], [])

    monkeypatch.setattr(rules, "on_message", spy)
    first = message("one")
    edits = [message("two", revises=first.key), message("three", revises=first.key)]
    desk.receive([first, *edits, message("four", revises="unknown")], NOW)
    assert originals == [None, "one", "two", None]


def test_a_timer_survives_a_restart_and_fires_once(desk, store):
    deadline = desk.next_deadline()
    restarted = Desk(store, desk.region)
    assert restarted.tick(deadline - timedelta(seconds=1)) == []
    assert {outgoing.to for outgoing in restarted.tick(deadline)} == {"vcmc", "svh", "cmh"}
    assert desk.tick(deadline) == []


@pytest.mark.parametrize("part", ["deadlines", "fire"])
def test_a_bug_in_one_timer_blocks_no_other(desk, monkeypatch, part):
    deadline = desk.next_deadline()
    monkeypatch.setattr(rules, "TIMERS", (replace(rules.TIMERS[0], **{part: None}), *rules.TIMERS))
    assert desk.tick(deadline)


def test_a_deadline_that_cannot_be_cleared_does_not_spin(desk, monkeypatch, caplog):
    monkeypatch.setattr(rules, "TIMERS", (rules.Timer("broken", lambda *_: [NOW], fire=None),))
    times = []
    for _ in range(10):
        times.append(desk.next_deadline())
        desk.tick(times[-1])
    assert times == sorted(set(times))
    assert len(caplog.records) == 1


def test_a_rehearsal_queues_nothing_that_could_be_sent(store):
    sent = Desk(store, load_region(REGION), rehearsal=True).receive([message("mci Rice Ave")], NOW)
    with store.read() as transaction:
        assert transaction.outbox.count() == {State.REHEARSED: len(sent)}


def test_an_event_from_a_newer_version_stops_the_desk(desk, store):
    with store.write() as transaction:
        transaction.journal.append(StoredEvent("teleported", 1, "{}", NOW, NOW, None, 1, False), None)
    with pytest.raises(UserError, match="newer version"):
        desk.receive([message("tag 4821 I M 34")], NOW)
    assert len(inbox(store)) == 1
