"""The words after `mci`: a name, then whatever else is known, parted by commas."""

import re
from dataclasses import dataclass

from bot.language.numbers import read_count
from bot.language.tokens import Cursor
from bot.language.words import bag

_LONGEST_NAME = 40
_PEOPLE = bag("patients patient pts pt victims victim casualties injured wounded hurt sick")
_ROUGHLY = bag("about approx approximately around est estimated roughly maybe ~ with possibly up to")
_NUMBERED = bag("hwy highway route rt sr i us interstate freeway fwy exit flight gate pier station")
_MEDICAL = re.compile(r"medical(?: (?:mci|incident|event|emergency|illness|only))?|.* medical", re.I)


@dataclass(frozen=True, slots=True)
class Declaration:
    name: str
    details: str
    estimate: int | None
    medical: bool


def read_declaration(cursor: Cursor) -> Declaration:
    text, estimate = _without_estimate(cursor)
    parts = [part for piece in re.split(r",| - ", text) if (part := piece.strip(" .!:-"))]
    medical = any(_MEDICAL.fullmatch(part) for part in parts) or text.lower().startswith("medical ")
    medical &= not re.match(r"medical (?:cent|plaza|park|dr|build|office)", text, re.I)
    if len(parts) > 1 and parts[0].lower() == "medical":
        parts[:2] = parts[1], parts[0]
    name = parts.pop(0) if parts else ""
    if len(name) > _LONGEST_NAME:
        cut = name.rfind(" ", 1, _LONGEST_NAME) % (len(name) + 1)
        name, parts = name[: min(cut, _LONGEST_NAME)], [name[min(cut, _LONGEST_NAME) :].strip(), *parts]
    return Declaration(name, ", ".join(parts), estimate, medical)


def _without_estimate(cursor: Cursor) -> tuple[str, int | None]:
    """Of `20-30 patients` the plan needs the larger figure."""
    text = cursor.rest()
    offset = len(cursor.line.rstrip()) - len(text)
    while cursor:
        ahead, start = cursor.fork(), cursor.peek().start
        for _ in range(3):
            ahead.skip(*_ROUGHLY)
        count = read_count(ahead)
        if (
            count is not None
            and ahead.peek().gap == ","
            and len(ahead.peek().word) == 3
            and ahead.peek().is_number
        ):
            count = count * 1000 + int(ahead.take().word)
        elif count is not None and (ahead.peek().gap == "-" or ahead.skip("to", "or")):
            count = max(count, read_count(ahead) or 0)
        ahead.skip("+", "plus", "more")
        numbers_a_road = cursor.peek(-1).word in _NUMBERED and not cursor.peek().after_pause
        if count is not None and not numbers_a_road and not ahead.peek().after_pause and ahead.skip(*_PEOPLE):
            return f"{text[: start - offset]}, {text[ahead.peek(-1).end - offset :]}", count
        cursor.take()
    return text, None
