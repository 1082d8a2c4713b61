"""What the hospitals' own commands share."""

from collections.abc import Collection
from dataclasses import replace

from bot.commands.declaration import COMMANDS
from bot.commands.lookup import need_hospital
from bot.commands.remarks import pass_to_base
from bot.language.tokens import Cursor
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request
from prompts import say

SPEAK_FOR_HOSPITALS = CONTROL | {Role.HOSPITAL, Role.RADIO}


def not_understood(request: Request) -> Refused:
    """A hospital's sentence may only begin like a command, and then a person should read it."""
    passed = pass_to_base(request, request.line) if request.own_hospital else ""
    example = COMMANDS[request.keyword].examples_for(request.sender.roles)[0]
    return Refused(say("transfer.not_understood", keyword=request.keyword, passed=passed, example=example))


def hospital_before(request: Request, next_words: Collection[str]) -> str:
    """A misspelt name ends at one of these words, so that its correction keeps the rest of the line."""
    cursor = request.cursor
    if request.turn.directory().read(cursor.fork()):
        return need_hospital(request)
    end = cursor.fork(1)
    while end and end.peek().word not in next_words and not end.peek().after_pause:
        end.take()
    return need_hospital(
        replace(request, cursor=Cursor(cursor.line, cursor.tokens[: end.place], cursor.place))
    )
