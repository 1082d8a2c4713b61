"""An alert that nobody has acknowledged is sent again, twice. After that the summaries carry it."""

from datetime import datetime

from bot.ledger.posts import AlarmEnded, AlarmRepeated
from bot.ledger.state import Ledger
from bot.messages import Kind
from bot.region.model import Region
from bot.telling.alarms import hearers
from bot.turn import Turn
from prompts import say

_REPEATS = 2


def deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    return [
        alarm.sent_at + region.timers.unacknowledged
        for incident in ledger.open.values()
        for alarm in incident.alarms.values()
        if alarm.repeats < _REPEATS
    ]


def repeat(turn: Turn) -> None:
    for incident in turn.ledger.open_incidents():
        for alarm in list(incident.alarms.values()):
            if alarm.repeats >= _REPEATS or alarm.sent_at + turn.region.timers.unacknowledged > turn.now:
                continue
            if alarm.has_lapsed(turn.ledger):
                turn.record(AlarmEnded(incident.id, alarm.subject, acknowledged=False))
            else:
                turn.record(AlarmRepeated(incident.id, alarm.subject))
                text = say("alarm.again", text=alarm.text)
                turn.tell(hearers(turn, incident, alarm), Kind.ALERT, text, incident)
