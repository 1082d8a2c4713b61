"""Putting a numbered question to people, and closing it."""

from collections.abc import Collection, Iterable

from bot.ledger.questions import Asked, Question, QuestionClosed
from bot.messages import Button, Kind
from bot.region.model import Person
from bot.turn import Turn
from prompts import say


def pose(
    turn: Turn, question: Question, people: Iterable[Person], avoid: Collection[int] = ()
) -> dict[str, int]:
    """Give each person their numbers. Those to avoid were just typed with another meaning."""
    firsts = {}
    for person in people:
        first = turn.ledger.questions.numbers_of(person.id).next(turn.now)
        while any(first <= number < first + len(question.options) for number in avoid):
            first += 1
        firsts[person.id] = first
    turn.record(Asked(question, firsts))
    return firsts


def put(turn: Turn, question: Question, people: list[Person], kind: Kind = Kind.ALERT) -> None:
    """Ask people other than the sender."""
    firsts = pose(turn, question, people)
    for person in people:
        send(turn, question, person, firsts[person.id], kind)


def send(turn: Turn, question: Question, person: Person, first: int, kind: Kind, lead: str = "") -> None:
    incident = turn.ledger.incidents.get(question.incident or 0)
    text = f"{lead} {worded(question, first)}".strip()
    turn.tell([person], kind, text, incident, urgent=True, buttons=buttons(question, first))


def worded(question: Question, first: int) -> str:
    return say("question.options", text=question.text, options=question.options, first=first)


def buttons(question: Question, first: int) -> tuple[Button, ...]:
    """A button names its question, so that an old one can never answer a newer question."""
    return tuple(
        Button(f"{first + place} {option.label}", f"{question.id}:{place}")
        for place, option in enumerate(question.options)
    )


def close(turn: Turn, question: Question, option: int | None = None) -> None:
    if question.id in turn.ledger.questions.open:
        turn.record(QuestionClosed(question.incident, question.id, option))
