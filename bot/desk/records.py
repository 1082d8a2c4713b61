"""Messages and entries as the database keeps them. Every later version must read what this one writes."""

import json
from dataclasses import asdict

from bot.ledger.entries import Entry, decode, encode
from bot.messages import Address, Button, Incoming, Kind, Outgoing, Priority, Sheet
from storage.journal import StoredEvent
from storage.outbox import StoredOutgoing


def mend(text: str) -> str:
    """Half of an emoji, as when a carrier splits a text, cannot be encoded or sent. The inbox keeps it."""
    return text if text.isascii() else text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def store_entry(entry: Entry) -> StoredEvent:
    event = entry.event
    data = encode(event)
    decode(
        event.kind, event.version, data
    )  # One event that cannot be read back would stop every later start.
    return StoredEvent(
        kind=event.kind,
        version=event.version,
        data=data,
        at=entry.at,
        recorded=entry.recorded,
        author=entry.author,
        incident=entry.incident,
        standing=event.standing,
    )


def load_entry(stored: StoredEvent) -> Entry:
    return Entry(decode(stored.kind, stored.version, stored.data), stored.at, stored.recorded, stored.author)


def incoming_details(message: Incoming) -> str:
    return _json(
        chat=str(message.chat),
        group=message.group,
        thread=message.thread,
        addressed=message.addressed,
        button=message.button,
        attachment=message.attachment,
        speech=message.speech,
    )


def store_outgoing(outgoing: Outgoing) -> StoredOutgoing:
    details = _json(
        route=[str(address) for address in outgoing.route],
        priority=outgoing.priority.name.lower(),
        sheet=outgoing.sheet and asdict(outgoing.sheet),
        buttons=[asdict(button) for button in outgoing.buttons],
        thread=outgoing.thread,
        topic=outgoing.topic,
        on_air=outgoing.on_air,
        author=outgoing.author,
        patients=outgoing.patients,
        about_failure=outgoing.about_failure,
        confidential=outgoing.confidential,
    )
    return StoredOutgoing(outgoing.to, outgoing.kind.value, outgoing.incident, outgoing.text, details)


def load_outgoing(stored: StoredOutgoing) -> Outgoing:
    details = json.loads(stored.details)
    return Outgoing(
        to=stored.recipient,
        route=tuple(Address(*address.split(":", 1)) for address in details.get("route", ())),
        kind=Kind(stored.kind),
        text=stored.text,
        priority=Priority[details["priority"].upper()],
        sheet=Sheet(**details["sheet"]) if "sheet" in details else None,
        buttons=tuple(Button(**button) for button in details.get("buttons", ())),
        thread=details.get("thread"),
        topic=details.get("topic"),
        on_air=details.get("on_air"),
        author=details.get("author"),
        incident=stored.incident,
        patients=tuple(details.get("patients", ())),
        about_failure=details.get("about_failure", False),
        confidential=details.get("confidential", False),
    )


def _json(**fields: object) -> str:
    return json.dumps({name: value for name, value in fields.items() if value})
