"""Questions on the air. A number answers by radio only if its meaning could be transmitted."""

import re
from typing import TYPE_CHECKING

from bot.language.bed_report import read_bed_report
from bot.language.tokens import Cursor
from bot.ledger.questions import Matter, Option, Question
from bot.messages import Button
from bot.radio import facts
from bot.region.model import Person
from prompts import say

if TYPE_CHECKING:
    from bot.turn import Turn

_TAGS = re.compile(r"[A-Z-]*[0-9][A-Z0-9-]*( [A-Z-]*[0-9][A-Z0-9-]*)*")
_NUMBERED = (Matter.IDENTITY, Matter.LINE, Matter.BEDS)  # The others are settled by sending a line.
_CHECKS = ("same", "another", "many", "tag", "aboard")


def word_for(turn: "Turn", person: Person, buttons: tuple[Button, ...]) -> str | None:
    """For a question that is put, or put again, outside a reply."""
    id = buttons[0].value.partition(":")[0]
    asked = turn.ledger.questions.open.get(int(id)) if id.isdecimal() else None
    if asked is None or person.id not in asked.first_numbers:
        return None
    question = asked.question
    if question.matter is Matter.OVERDUE and question.patient:
        patient = turn.ledger.patients[question.patient]
        return say("radio.overdue", who=facts.who(patient), tag=patient.label)
    own = question.asked_by == person.id and question.hangs and question.matter is not Matter.APPROVAL
    return word(turn, question, asked.first_numbers[person.id]) if own else None


def word(turn: "Turn", question: Question, first: int) -> str:
    patient = turn.ledger.patients.get(question.patient or 0)
    return say(
        "radio.question",
        matter=question.matter,
        tags=question.subject if _TAGS.fullmatch(question.subject) else patient and patient.label,
        known=facts.record(turn, patient) if patient else None,
        bound=bool(patient and patient.hospital),
        options=list(enumerate(options(turn, question), first)),
    )


def options(turn: "Turn", question: Question) -> list[str]:
    """All of them, or none."""
    if question.matter not in _NUMBERED:
        return []
    labels = [_label(turn, question, option) for option in question.options]
    return labels if all(labels) else []


def _label(turn: "Turn", question: Question, option: Option) -> str:
    """From what choosing it settles: its own label may quote anything."""
    pins = option.pins
    check = pins.sure[-1] if pins.sure else None
    if pins.replaces:
        return ""
    if option.line is None:
        return say("radio.option", check="no")
    if check == "figures":
        return _figures(turn, option.line)
    if option.line != question.line:
        is_age = any("many" in other.pins.sure[-1:] for other in question.options)
        return say("radio.option", check="one") if is_age else ""
    if question.matter is Matter.LINE and pins.patient and len(_patients(question)) > 1:
        return facts.who(turn.ledger.patients[pins.patient])
    if check == "chosen" and pins.incident:
        opened = turn.clock(turn.ledger.incidents[pins.incident].opened_at)
        return say("radio.incident_option", id=pins.incident, opened=opened)
    if check in _CHECKS:
        return say("radio.option", check=check)
    return say("radio.option", check="held") if pins.incident and not check else ""


def _patients(question: Question) -> set[int]:
    return {option.pins.patient for option in question.options if option.pins.patient}


def _figures(turn: "Turn", line: str) -> str:
    cursor = Cursor(line, place=1)
    turn.directory().read(cursor)
    report = read_bed_report(cursor)
    return say("radio.figures", figures=report.figures) if report else ""
