"""The ledger as JSON."""

import json
from collections.abc import Iterable

from adapters.exports.case import check_known
from adapters.exports.document import Document
from bot.ledger.events import Entry
from bot.ledger.state import Ledger
from bot.region.model import Region
from bot.views import ledger_json


def as_json(entries: Iterable[Entry], region: Region, incident: int | None) -> Document:
    ledger = Ledger()
    for entry in entries:
        ledger.apply(entry)
    check_known(ledger, incident)
    return Document(json.dumps(ledger_json(ledger, region, incident), indent=2).encode() + b"\n")
