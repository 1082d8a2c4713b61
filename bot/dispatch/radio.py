"""A message from the air. Anyone can transmit any call sign, so it may do little, and base sees all of it."""

from dataclasses import replace

from bot import phrases, privacy
from bot.dispatch import answers, private
from bot.dispatch.lines import carry_out, read_keyword
from bot.dispatch.radio_reply import Done, word_reply
from bot.language.private import read_private
from bot.messages import Kind
from bot.radio import questions
from bot.radio.heard import HeardByRadio
from bot.region.roles import Role
from bot.request import Request
from prompts import say

# Not `void` or `undo`, which would let an impostor make a patient vanish.
COMMANDS_BY_RADIO = frozenset(
    {"tag", "send", "depart", "divert", "fix", "arrived", "walkin", "beds", "status", "where", "?"}
)


def take(request: Request, lines: list[str]) -> str:
    """Carries out the lines, and returns the reply's wording for the air."""
    lines = private.separate(request, lines)  # A name within a patient line is a command of its own.
    return "\n".join(dict.fromkeys(fact for line in lines for fact in _take_line(request, line)))


def _take_line(request: Request, line: str) -> list[str]:
    turn, answer = request.turn, request.answer
    meant = _meaning(request, line)
    if meant is None:
        request.refuse(say("radio.refused"))
        answer.unread += 1  # It may be another machine's automatic reply.
        _show_base(request, "radio.refused_for_base", phrases.quote(privacy.quotable(turn, line), 120))
        return [say("radio.not_by_radio")]
    entries, parts = len(turn.entries), len(answer.parts)
    carry_out(request, [line])
    said = answer.parts[parts:]
    done = Done(meant, [entry.event for entry in turn.entries[entries:]], {kind for kind, _ in said})
    if done.patients or done.reports:
        hospitals = tuple(report.hospital for report in done.reports)
        turn.record(HeardByRadio(answer.incident, request.message.sender.id, done.patients, hospitals))
        _show_base(request, "radio.for_base", " ".join(text for kind, text in said if kind is Kind.REPLY))
    return word_reply(request, done)


def _meaning(request: Request, line: str) -> str | None:
    """The line, or the lines that its number stands for. None if they may not come by radio."""
    if read_private(line):
        return None
    each = request.for_line(line)
    if command := read_keyword(each):
        return line if command.keyword in COMMANDS_BY_RADIO else None
    if not (number := answers.number_in(each)):
        return line
    asked = request.turn.ledger.questions
    id, place = asked.numbers_of(request.sender.id).given[number]
    if id not in asked.open:
        return line
    question = asked.open[id].question
    lines = [each for option in question.options for each in (option.line or "").splitlines()]
    commands = [read_keyword(request.for_line(each)) for each in lines]
    allowed = all(command is None or command.keyword in COMMANDS_BY_RADIO for command in commands)
    if allowed and questions.options(request.turn, question):
        return question.options[place].line or ""
    return None


def _show_base(request: Request, wording: str, text: str) -> None:
    """If the call sign is base's own, duty is shown instead."""
    sender = request.sender
    turn = replace(request.turn, present=frozenset({sender.id}))  # It shares the list of messages.
    incident = turn.ledger.incidents.get(request.answer.incident or 0)
    incident = incident or next(reversed(turn.ledger.open.values()), None)
    base = [holder for holder in turn.roster.holders([Role.BASE], incident) if holder.id != sender.id]
    news = say(wording, call_sign=request.message.sender.id, name=sender.name, text=text)
    turn.tell(base or turn.roster.holders([Role.DUTY], incident), Kind.NOTICE, news, incident)
