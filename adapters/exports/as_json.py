"""The ledger as JSON."""

import json

from bot.ledger.state import Ledger
from bot.region.model import Region
from bot.views import ledger_json


def as_json(ledger: Ledger, region: Region, incident: int | None) -> bytes:
    return json.dumps(ledger_json(ledger, region, incident), indent=2).encode() + b"\n"
