"""Deadlines. Each follows from the ledger, so a restart loses none and downtime fires each once."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from bot.ledger.state import Ledger
from bot.region.model import Region
from bot.timers import alarms, hospitals, patients, polls, questions, staging, summaries
from bot.turn import Turn


@dataclass(frozen=True, slots=True)
class Timer:
    name: str
    deadlines: Callable[[Ledger, Region], list[datetime]]
    fire: Callable[[Turn], None]


TIMERS = (
    Timer("overdue", patients.overdue_deadlines, patients.chase_overdue),
    Timer("on_scene", patients.on_scene_deadlines, patients.chase_on_scene),
    Timer("questions", questions.deadlines, questions.chase),
    Timer("polls", polls.deadlines, polls.chase),
    Timer("transfers", hospitals.transfer_deadlines, hospitals.chase_transfers),
    Timer("diversions", hospitals.diversion_deadlines, hospitals.query_diversions),
    Timer("staging", staging.deadlines, staging.chase),
    Timer("alarms", alarms.deadlines, alarms.repeat),
    Timer("summaries", summaries.deadlines, summaries.send),
)
