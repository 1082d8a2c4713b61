"""Fits radio wording into APRS messages."""

import re
import textwrap

from bot.messages import RADIO_MESSAGE_SIZE
from prompts import say

_NOT_CARRIED = re.compile(r"[^ -z}\n]")  # APRS takes printable ASCII without { | ~
_BETWEEN = "; "


def messages(wording: str, drill_mark: str) -> list[str]:
    """Each line is one fact, and is cut only if it is too long for a message of its own."""
    lines = _NOT_CARRIED.sub("?", wording).split("\n")
    if len(whole := _BETWEEN.join(lines)) <= RADIO_MESSAGE_SIZE:
        return [whole]
    mark = drill_mark if wording.startswith(drill_mark) else ""
    lines[0] = lines[0].removeprefix(mark)
    most = 9
    while len(pieces := _pieces(lines, RADIO_MESSAGE_SIZE - len(_part("x", most, most, mark)) + 1)) > most:
        most = 10 * most + 9
    return [_part(piece, number, len(pieces), mark) for number, piece in enumerate(pieces, 1)]


def _pieces(lines: list[str], room: int) -> list[str]:
    pieces: list[str] = []
    for line in filter(None, lines):
        if pieces and len(joined := pieces[-1] + _BETWEEN + line) <= room:
            pieces[-1] = joined
        else:
            pieces += textwrap.wrap(line, room, break_on_hyphens=False)
    return pieces


def _part(text: str, number: int, count: int, mark: str) -> str:
    return say("courier.part", text=text, number=number, count=count, mark=mark)
