"""A question on which a patient hangs is asked again, and then taken to control."""

from datetime import datetime

from bot import asking, phrases
from bot.ledger.questions import Matter, OpenQuestion, QuestionChased
from bot.ledger.state import Ledger
from bot.messages import Kind
from bot.region.model import Region
from bot.region.roles import CONTROL
from bot.turn import Turn
from prompts import say


def deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    timers = region.timers
    return [
        asked.asked_at + (timers.unanswered if asked.repeated else min(timers.ask_again, timers.unanswered))
        for asked in _hanging(ledger)
    ]


def chase(turn: Turn) -> None:
    timers = turn.region.timers
    for asked in _hanging(turn.ledger):
        waited = turn.now - asked.asked_at
        repeat, escalate = not asked.repeated and waited >= timers.ask_again, waited >= timers.unanswered
        if repeat or escalate:
            turn.record(QuestionChased(asked.question.incident, asked.question.id, escalate))
        if repeat:
            _repeat(turn, asked, Kind.ALERT if asked.question.matter is Matter.APPROVAL else Kind.QUESTION)
        if escalate and asked.question.matter is Matter.APPROVAL:
            _repeat(turn, asked, Kind.ALERT)
        elif escalate:
            _escalate(turn, asked)


def _hanging(ledger: Ledger) -> list[OpenQuestion]:
    return [asked for asked in ledger.questions.open.values() if asked.question.hangs and not asked.escalated]


def _repeat(turn: Turn, asked: OpenQuestion, kind: Kind) -> None:
    for id, first in asked.first_numbers.items():
        if person := turn.roster.person(id):
            asking.send(turn, asked.question, person, first, kind, lead=say("question.again"))


def _escalate(turn: Turn, asked: OpenQuestion) -> None:
    question = asked.question
    text = say(
        "question.unanswered",
        by=turn.roster.name(question.asked_by),
        time=turn.clock(asked.asked_at),
        line=phrases.quote(question.line, 120),
        matter=question.matter,
    )
    turn.alert(CONTROL, text, turn.ledger.incidents.get(question.incident or 0))
