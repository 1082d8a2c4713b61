"""The regular summaries, sent only when there is something new."""

from datetime import datetime

from bot.ledger.incidents import Incident
from bot.ledger.state import Ledger
from bot.region.model import Region
from bot.summaries import send_summaries
from bot.turn import Turn


def deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    return [_due(incident, region) for incident in ledger.open.values() if incident.news]


def send(turn: Turn) -> None:
    for incident in turn.ledger.open_incidents():
        if incident.news and _due(incident, turn.region) <= turn.now:
            send_summaries(turn, incident)


def _due(incident: Incident, region: Region) -> datetime:
    """They keep a steady beat from the declaration, so that people know when to expect one."""
    every = region.timers.summary
    return incident.opened_at + every * ((incident.news[0].recorded - incident.opened_at) // every + 1)
