"""Holds the database against what the people outside did and received. Returns the figures."""

import json
import re
from collections import Counter, defaultdict
from itertools import groupby

from bot import rules
from bot.courier.gsm import to_gsm
from bot.desk import fold
from bot.desk.records import load_entry, load_outgoing, store_entry
from bot.ledger.state import Ledger
from bot.messages import Address, Incoming
from bot.region.loader import load_region
from storage import Store, tables
from storage.journal import StoredEvent
from storage.outbox import State
from tests.faults.site import BASE, HOSPITALS

NOTICE = re.compile(r"(\d{6}) (?:Immediate|Delayed|Minor), female")
REPORT = re.compile(r"(\w+) has NOT been told about ([\d, ]+)")


def audit(site, record):
    with Store.open(site.db, read_only=True) as store:
        ledger = fold(store)
        with store.read() as transaction:
            inbox = {row.id: row for row in transaction.batch.execute(tables.inbox.select())}
            events = transaction.batch.execute(tables.events.select().order_by("id")).all()
            outbox = transaction.outbox.get(range(transaction.head.last_outgoing + 1))

    check_one_effect_each(record, inbox, ledger)
    check_decisions(load_region(site.region), inbox, events, ledger)
    check_outbox(site, outbox)
    told, reported, twice = check_hospitals(site, record)
    states = Counter(row.state.value for row in outbox)
    return {
        "Messages": len(record.said),
        "Attempts to deliver them": sum(said.deliveries for _, said in record.said),
        "Found only by catching up": sum(not said.deliveries for _, said in record.said),
        "Kills": record.kills,
        "Database crashes": record.database_crashes,
        "Takeovers": len(record.takeovers),
        "Slowest takeover, seconds": round(max(record.takeovers, default=0), 1),
        "Events": len(events),
        "Outgoing messages": dict(sorted(states.items())),
        "Patients sent to a hospital": len(record.destinations),
        "The hospital was told": told,
        "It was not, and base was told so": reported,
        "It was told more than once": twice,
    }


def check_one_effect_each(record, inbox, ledger):
    assert len(inbox) == len(record.said) + 1  # With the declaration.
    assert {row.handling for row in inbox.values()} == {"handled"}
    patients = list(ledger.patients.values())
    tagged = sorted((patient.tag, patient.hospital) for patient in patients if patient.origin == "scene")
    assert tagged == sorted(record.destinations.items())
    assert Counter(patient.hospital for patient in patients if patient.origin == "walk_in") == record.walk_ins


def check_decisions(region, inbox, events, folded):
    """Each message is decided again on the fold of all before it, and the live ledgers must have agreed."""
    ledger = Ledger()
    for message_id, rows in groupby(events, key=lambda row: row.message_id):
        stored = [StoredEvent._make(getattr(row, name) for name in StoredEvent._fields) for row in rows]
        if message_id is None:
            for event in stored:
                ledger.apply(load_entry(event))
            continue
        row = inbox[message_id]
        chat = Address(*json.loads(row.details)["chat"].split(":"))
        message = Incoming(row.key, Address(row.channel, row.sender), chat, row.text, row.sent_at)
        outcome = rules.on_message(ledger, region, message, row.received_at, original=None, entropy="0" * 32)
        assert [store_entry(entry) for entry in outcome.entries] == stored, row.text
    assert ledger == folded


def check_outbox(site, outbox):
    """No row claims more than the providers saw."""
    received = defaultdict(str)
    for emulator in site.providers:
        for delivery in emulator.deliveries:
            received[emulator.channel, delivery.to] += _squeeze(delivery.text)
    for call in site.twilio.calls:
        received["voice", call.to] = "called"

    for row in outbox:
        outgoing = load_outgoing(row.outgoing)
        assert row.state is not State.WAITING, outgoing
        if row.state is State.SUPERSEDED:
            assert outgoing.topic, outgoing
        elif row.state is not State.FAILED:
            assert any(_arrived(outgoing, at, received[at.channel, at.id]) for at in outgoing.route), outgoing


def check_hospitals(site, record):
    """From the phones alone."""
    heard = {code: Counter(NOTICE.findall(_texts(site, phone))) for code, phone in HOSPITALS.items()}
    reported = {
        (hospital, tag)
        for hospital, tags in REPORT.findall(_texts(site, BASE))
        for tag in re.findall(r"\d+", tags)
    }
    untold = {(hospital, tag) for tag, hospital in record.destinations.items() if tag not in heard[hospital]}
    assert untold <= reported, untold - reported
    twice = sum(heard[hospital][tag] > 1 for tag, hospital in record.destinations.items())
    return len(record.destinations) - len(untold), len(untold), twice


def _texts(site, phone):
    return "\n".join(delivery.text for delivery in site.twilio.received(phone))


def _arrived(outgoing, address, received):
    if address.channel == "voice":
        return bool(received)
    text = to_gsm(outgoing.text) if address.channel == "sms" else outgoing.text
    if outgoing.sheet and address.channel != "sms" and _squeeze(outgoing.sheet.table) in received:
        return True
    # A retried part may stand between the others, so a long text is looked for a word at a time.
    return _squeeze(text) in received or (len(text) > 500 and all(word in received for word in text.split()))


def _squeeze(text):
    return re.sub(r"\s", "", text)
