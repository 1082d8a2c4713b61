"""Events to and from the JSON in which they are stored."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from pydantic import TypeAdapter

import bot.ledger
from bot.ledger.events import KINDS, Entry, Event

__all__ = ["Entry", "UnknownEvent", "decode", "encode"]

# A kind of event is known once its module has been imported.
for _module in iter_modules(bot.ledger.__path__):
    import_module(f"bot.ledger.{_module.name}")


class UnknownEvent(Exception):
    """It was written by a newer mcibot."""


def encode(event: Event) -> str:
    return _adapter(event.kind).dump_json(event).decode()


def decode(kind: str, version: int, data: str) -> Event:
    if kind not in KINDS or version > KINDS[kind].version:
        raise UnknownEvent(f"{kind}, version {version}")
    return _adapter(kind).validate_json(data)


@cache
def _adapter(kind: str) -> TypeAdapter[Event]:
    return TypeAdapter(KINDS[kind])
