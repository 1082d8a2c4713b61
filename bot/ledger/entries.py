"""Events to and from the JSON in which they are stored."""

import json
from functools import cache

from pydantic import TypeAdapter

import bot.ledger.state  # noqa: F401  Defines every kind of event.
from bot.ledger.events import KINDS, Entry, Event

__all__ = ["Entry", "UnknownEvent", "decode", "encode"]


class UnknownEvent(Exception):
    """It was written by a newer mcibot."""


def encode(event: Event) -> str:
    return json.dumps(_adapter(event.kind).dump_python(event, mode="json"), separators=(",", ":"))


def decode(kind: str, version: int, data: str) -> Event:
    if kind not in KINDS or version > KINDS[kind].version:
        raise UnknownEvent(f"{kind}, version {version}")
    return _adapter(kind).validate_json(data)


@cache
def _adapter(kind: str) -> TypeAdapter[Event]:
    return TypeAdapter(KINDS[kind])
