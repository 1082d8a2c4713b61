"""Carrying out lines, one by one. A bad line is named, and does not stop the others."""

import re

from bot import phrases
from bot.commands import KEYWORDS, Command, undo
from bot.commands.help import describe
from bot.commands.lookup import is_known
from bot.dispatch import answers, edits, keywordless, private, suggestions
from bot.language.tokens import Cursor
from bot.ledger.beds import BedsReported
from bot.ledger.changes import ChangeMade
from bot.ledger.identities import PrivateLineKept
from bot.ledger.patients import PatientSaved
from bot.ledger.questions import Option, Pins
from bot.request import Refused, Request, Unreadable, Waiting
from prompts import say

_JOINED = re.compile(r"([a-z]+?)([0-9].*)", re.I)


def carry_out(request: Request, lines: list[str], pins: Pins | None = None) -> None:
    lines = private.separate(request, lines)
    for line in lines:
        each, answer = request.for_line(line, pins), request.answer
        if number := private.stray_number(each):
            each.refuse(say("private.stray", number=number))
            continue
        try:
            private.screen(each)
            _carry_out_line(each)
        except Waiting:
            pass
        except Refused as refusal:
            named = len(lines) > 1 and phrases.quote(each.line) not in str(refusal)
            each.refuse(f"{phrases.quote(each.line, 40)}: {refusal}" if named else str(refusal))
            answer.unread += isinstance(refusal, Unreadable)
            answer.read -= isinstance(refusal, Unreadable)
        if each.typed and not each.private:
            each.refuse(say("private.left_out"))
        answer.read += 1
        _seal(each)


def _seal(request: Request) -> None:
    changes = request.turn.ledger.changes
    if changes.pending:
        source = request.pins.revises or request.message.key
        request.turn.record(ChangeMade(request.answer.incident, changes.last + 1, source, request.line))
        if request.typed and request.answer.incident:
            request.turn.record(PrivateLineKept(request.answer.incident, changes.last, request.typed))


def _carry_out_line(request: Request) -> None:
    command = read_keyword(request)
    if not command and (numbers := answers.numbers_in(request)):
        for number in numbers:
            follow(request, answers.pick(request, number))
    elif command := command or keywordless.recognise(request):
        request.keyword = command.keyword
        run(request, command)
        suggestions.withdraw(request)


def follow(request: Request, option: Option) -> None:
    """Carry out what a chosen option stands for."""
    if option.pins.replaces:
        revise(request, option)
    elif option.line:
        carry_out(request, option.line.split("\n"), option.pins)


def read_keyword(request: Request) -> Command | None:
    """Only a whole word is a keyword, though its space may be missing before a number."""
    cursor = request.cursor
    if cursor.peek().word == "drill" and _in_drill(request) and _is_command(request, cursor.fork(1)):
        cursor.take()  # Players are taught to begin every message with it.
        request.line = cursor.rest()
        request.cursor = cursor = Cursor(request.line)
    if (joined := _JOINED.fullmatch(cursor.peek().text)) and _splits(request, joined[1].lower()):
        request.line = f"{joined[1]} {joined[2]}{request.line[cursor.peek().end :]}"
        request.cursor = cursor = Cursor(request.line)
    word = "walkin" if cursor.skip_phrase("walk in", "walk ins") else ""
    command = KEYWORDS.get(word or cursor.peek().word)
    if command and not keywordless.is_sentence(request, command):
        cursor.place += not word
        request.keyword = command.keyword
        return command
    return None


def _splits(request: Request, word: str) -> bool:
    """`t4821` is a keyword and a tag, unless there is a tag T4821."""
    return word in KEYWORDS and (len(word) > 1 or not is_known(request, request.cursor.peek().word.upper()))


def _in_drill(request: Request) -> bool:
    return any(incident.drill for incident in request.turn.ledger.open.values())


def _is_command(request: Request, rest: Cursor) -> bool:
    return bool(rest) and (
        rest.peek().word in KEYWORDS or rest.peek().has_digit or bool(request.only_hospital)
    )


def run(request: Request, command: Command) -> None:
    if request.private and not command.allows(request):
        raise Refused(say("private.not_allowed", keyword=command.keyword, roles=sorted(request.sender.roles)))
    if not command.allows(request):
        raise Refused(keywordless.not_allowed(request, command))
    if command.needs_more and not set(request.cursor.words()) - {"?"}:
        request.reply(describe(request, command))
    else:
        command.run(request)


def revise(request: Request, option: Option) -> None:
    """Apply an edit: take back what its old lines did, then carry out the new ones."""
    pins, new = option.pins, option.line.split("\n") if option.line else []
    old = pins.replaces.split("\n")
    notes: dict[str, str] = {}
    for change in edits.changes_of(request, pins.revises, [line for line in old if line not in new]):
        try:
            undo.check(request, change)
        except Refused:
            request.add_to_reply(*notes.values())
            request.refuse(say("edit.overtaken", line=phrases.quote(change.line)))
            return
        request.reply(say("undo.done", line=phrases.quote(change.line)))
        notes |= undo.take_back(request, change)
    entries = len(request.turn.entries)
    carry_out(request, [line for line in new if line not in old], Pins(revises=pins.revises))
    # A new line may have been refused, and its sender must hear what that leaves.
    events = [entry.event for entry in request.turn.entries[entries:]]
    read_back = {event.patient.label for event in events if isinstance(event, PatientSaved)}
    read_back |= {event.hospital for event in events if isinstance(event, BedsReported)}
    request.add_to_reply(*(note for subject, note in notes.items() if subject not in read_back))
