"""Tag numbers and unit names: the two identifiers that crews read out."""

import re

from bot.language import words
from bot.language.numbers import DIGITS, LETTERS, TEENS, TENS, read_number, read_spoken_number
from bot.language.tokens import Cursor, Token

LONGEST_TAG = 20
_USUAL_TAG = 4
_LONGEST_RANGE = 100
_NO_UNIT = words.bag("yet tbd tba pending none unknown unk needed requested available assigned coming is not")
_MEDIC = re.compile(r"(?:m|med|medic)([0-9]+)")
_AGE_AND_SEX = re.compile(r"[0-9]{1,2}[mf]|[mf][0-9]{1,2}")
_TAG_WORDS = ("number", "no", "num", "nr")


def read_tag(cursor: Cursor) -> str | None:
    ahead = cursor.fork()
    ahead.skip(*_TAG_WORDS)
    tag = _digit_by_digit(ahead) or _typed(ahead)
    if not tag or len(tag) > LONGEST_TAG:
        return None
    cursor.place = ahead.place
    return tag


def _typed(cursor: Cursor) -> str | None:
    parts = [cursor.take().word]
    while cursor.peek().gap == "-" and len(parts) <= LONGEST_TAG and not _fields_follow(cursor, parts):
        parts.append(cursor.take().word)
    if cursor.peek().gap in (":", ".") and cursor.peek().is_number:
        return None  # A time or a decimal.
    if _is_range(parts):
        return None
    tag = "-".join(map(_zeros, parts)).upper()
    return tag if re.fullmatch(r"[A-Z0-9-]+", tag) and re.search(r"[0-9]", tag) else None


def _is_range(parts: list[str]) -> bool:
    """`4821-4823` is several patients, and would be matched as the one whom it ends in."""
    if len(parts) != 2 or not all(part.isdecimal() and 2 < len(part) <= LONGEST_TAG for part in parts):
        return False
    return 0 < abs(int(parts[1]) - int(parts[0])) <= _LONGEST_RANGE


def _fields_follow(cursor: Cursor, parts: list[str]) -> bool:
    """In `4821-I-M-34` and `4821-red` the hyphens part fields. In `4821-B` one tells twins apart."""
    word = cursor.peek().word
    if not any(char.isdigit() for char in parts[-1]):
        return False
    if word in words.CATEGORIES or word in words.SEXES:
        after = cursor.peek(1)
        described = after.word in words.SEXES or _AGE_AND_SEX.fullmatch(after.word) is not None
        return len(word) > 1 or after.gap == "-" or (described and word in words.CATEGORIES)
    return word in words.ARRIVED or word == "to" or re.fullmatch(r"[0-9]{1,2}[mf]", word) is not None


def _zeros(part: str) -> str:
    """A letter O among digits is a zero. One that touches another letter, as in CO123, is a letter."""

    def mend(run: re.Match[str]) -> str:
        if not run[0].strip("o"):
            return run[0]
        first = len(run[0]) - len(run[0].lstrip("o")) if run.start() else 0
        last = len(run[0].rstrip("o")) if run.end() < len(part) else len(run[0])
        return run[0][:first] + run[0][first:last].replace("o", "0") + run[0][last:]

    return re.sub(r"[0-9o]+", mend, part)


def _digit_by_digit(cursor: Cursor) -> str | None:
    """`charlie alpha four eight two one`, `forty eight twenty one` or `4 8 2 1`."""
    ahead, letters, digits = cursor.fork(), "", ""
    while ahead.peek().word in LETTERS and len(letters) <= LONGEST_TAG:
        letters += LETTERS[ahead.take().word]
    first = ahead.place
    while len(digits) <= LONGEST_TAG and (more := _said_digits(ahead, digits)):
        digits += more
    typed_only = all(token.is_number for token in ahead.tokens[first : ahead.place])
    if letters and not digits and ahead.peek().is_number:
        digits = ahead.take().word
    elif not digits or (typed_only and len(digits) < _USUAL_TAG):
        return None
    suffix = LETTERS.get(ahead.peek().word, "")
    if suffix and suffix not in words.CATEGORIES and suffix not in words.SEXES:
        digits += suffix
        ahead.take()
    cursor.place = ahead.place
    return (letters + digits).upper()


def _said_digits(cursor: Cursor, so_far: str) -> str:
    token, long_enough = cursor.peek(), len(so_far) >= _USUAL_TAG
    if long_enough and (token.after_pause or cursor.peek(1).word in words.AGE_UNITS):
        return ""
    if token.word in DIGITS or (token.word in ("oh", "o") and (so_far or cursor.peek(1).word in DIGITS)):
        return str(DIGITS.get(cursor.take().word, 0))
    if token.is_number and len(token.word) == 1 and (not so_far or token.gap == " "):
        return cursor.take().word
    if (token.word in TENS or token.word in TEENS) and not long_enough:
        return str(read_number(cursor))
    return ""


def read_unit(cursor: Cursor, *, numbered: bool = True) -> str | None:
    """`M12`, `m-12`, `medic twelve`, `Mercy Air 2`. Only after the word `unit` can it do without a number."""
    ahead, name = cursor.fork(), ""
    if cursor.peek().word in _NO_UNIT:
        return None
    for _ in range(2):
        word = ahead.peek().word
        if not word.isalpha() or word in words.LABELS or _is_number_word(word):
            break
        if name and (ahead.peek().after_pause or word in words.CATEGORIES or word in words.SEXES):
            break
        name += LETTERS.get(word, word)
        ahead.take()
    token = ahead.peek()
    if name and (token.after_pause or not (token.is_number or _is_number_word(token.word))):
        if not _MEDIC.fullmatch(token.word) or token.after_pause or not numbered:
            return None if numbered and name not in words.UNIT_KINDS else _unnumbered(cursor, numbered)
        return _joined(cursor, ahead, name + ahead.take().word)
    if token.has_digit and token.word.isalnum():
        return _joined(cursor, ahead, name + ahead.take().word)
    number = read_spoken_number(ahead)
    return None if number is None else _joined(cursor, ahead, f"{name}{number}")


def _unnumbered(cursor: Cursor, numbered: bool) -> str | None:
    if cursor.peek().word in words.UNIT_KINDS and cursor.peek(1).has_digit and not cursor.peek(1).after_pause:
        ahead = cursor.fork(1)  # `ambulance B7`
        return _joined(cursor, ahead, ahead.take().word)
    return None if numbered else _joined(cursor, cursor.fork(1), cursor.peek().word)


def _joined(cursor: Cursor, ahead: Cursor, name: str) -> str | None:
    while ahead.peek().gap == "-" and ahead.peek().word.isalnum() and len(name) <= LONGEST_TAG:
        name += ahead.take().word
    if len(name) > LONGEST_TAG:
        return None
    cursor.place = ahead.place
    medic = _MEDIC.fullmatch(name)
    return f"M{medic[1]}" if medic else name.upper()


def _is_number_word(word: str) -> bool:
    return word in DIGITS or word in TEENS or word in TENS


def looks_like_unit(name: str) -> bool:
    return re.fullmatch(r"[A-Za-z]{1,8}[0-9]{1,3}[A-Za-z]?", name) is not None


def looks_like_tag(token: Token) -> bool:
    return token.is_number and len(token.word) > 3
