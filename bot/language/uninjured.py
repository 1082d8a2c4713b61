"""`Placeholder Alpha, 40, F, 805-555-0188`: in any order, with or without the commas."""

import re
from dataclasses import dataclass

from bot.language import words
from bot.language.numbers import read_number
from bot.language.tokens import Cursor
from bot.ledger.identities import PHONE
from bot.ledger.patients import Sex

_OLDEST = 120
_SEX_AND_AGE = re.compile(r"\b(?:([mf])([0-9]{1,3})|([0-9]{1,3})(m|f|yo|mo))\b", re.I)
_LABELS = words.bag("name age aged sex phone ph tel cell mobile")
_SEXES = {
    word: sex for word, sex in words.SEXES.items() if word not in ("man", "lady")
}  # Those are names too.


@dataclass
class Particulars:
    name: str | None = None
    age: float | None = None
    sex: Sex | None = None
    phone: str | None = None
    notes: str | None = None  # Whatever fits none of these, as typed.


def read_particulars(text: str) -> Particulars:
    read = Particulars()
    if phone := PHONE.search(text):
        read.phone, text = phone[0], f"{text[: phone.start()]}, {text[phone.end() :]}"
    cursor = Cursor(_SEX_AND_AGE.sub(lambda match: " ".join(filter(None, match.groups())), text))
    runs: list[str] = []  # The stretches between the fields.
    start = 0
    while cursor:
        before = cursor.since(start)
        if cursor.skip(*_LABELS) or _read_age(cursor, read) or _read_sex(cursor, read):
            runs.append(before)
            start = cursor.place
        else:
            cursor.take()
    name, *notes = [run for run in (*runs, cursor.since(start)) if run] or [""]
    read.name, read.notes = name or None, ", ".join(notes) or None
    return read


def _read_age(cursor: Cursor, read: Particulars) -> bool:
    ahead = cursor.fork()
    number = read_number(ahead)
    if read.age is not None or number is None or number > _OLDEST:
        return False
    unit = ahead.take().word if ahead.peek().word in words.AGE_UNITS else "years"
    ahead.skip_phrase("o", "old")
    read.age, cursor.place = number * words.AGE_UNITS[unit], ahead.place
    return True


def _read_sex(cursor: Cursor, read: Particulars) -> bool:
    """The M in `Placeholder M Alpha` is an initial."""
    token, after = cursor.peek(), cursor.peek(1)
    name_goes_on = after.word.isalpha() and "," not in after.gap and after.word not in _LABELS
    in_name = len(token.word) == 1 and name_goes_on and not cursor.peek(-1).has_digit
    if read.sex or token.word not in _SEXES or in_name or (token.word.startswith("unk") and name_goes_on):
        return False
    read.sex = _SEXES[cursor.take().word]
    return True
