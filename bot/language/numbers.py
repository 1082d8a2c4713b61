"""Numbers and times, in digits or as they are said on the radio."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.language.tokens import Cursor

_ONES = "zero one two three four five six seven eight nine"
_TEENS = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_ALPHABET = (
    "alpha alfa bravo charlie delta echo foxtrot golf hotel india juliet juliett kilo lima mike november "
    "oscar papa quebec romeo sierra tango uniform victor whiskey whisky xray yankee zulu"
)
DIGITS = {word: value for value, word in enumerate(_ONES.split())} | {"niner": 9, "fife": 5, "fower": 4}
TEENS = {word: value for value, word in enumerate(_TEENS.split(), 10)}
TENS = {word: value * 10 for value, word in enumerate(_TENS.split(), 2)} | {"fourty": 40}
LETTERS = {word: word[0] for word in _ALPHABET.split()}
LONGEST = 9  # Digits. Nothing counted is that long, and int() is slow on thousands of them.


def read_number(cursor: Cursor) -> int | None:
    """`34`, `thirty four` or `one hundred and two`."""
    token = cursor.peek()
    if token.is_number:
        return int(cursor.take().word) if len(token.word) <= LONGEST else None
    value = _below_hundred(cursor)
    if value and cursor.skip("hundred"):
        rest = cursor.fork()
        rest.skip("and")
        if more := _below_hundred(rest):
            cursor.place = rest.place
        return value * 100 + (more or 0)
    return value


def read_count(cursor: Cursor) -> int | None:
    """A number of beds or of people, in which a letter O among digits is a zero."""
    word = cursor.peek().word
    if re.fullmatch(r"o*[0-9][0-9o]*", word) and len(word) <= LONGEST:
        cursor.take()
        return int(word.replace("o", "0"))
    return read_number(cursor)


def read_spoken_number(cursor: Cursor) -> int | None:
    """Also digit by digit, `three four`, for places where two numbers never stand side by side."""
    digits = ""
    while (word := cursor.peek(len(digits)).word) in DIGITS and len(digits) < 3:
        digits += str(DIGITS[word])
    if len(digits) < 2:
        return read_number(cursor)
    cursor.place += len(digits)
    return int(digits)


def _below_hundred(cursor: Cursor) -> int | None:
    word = cursor.peek().word
    if word in TENS:
        cursor.take()
        ones = cursor.peek()
        joined = DIGITS.get(ones.word, 0) if not ones.after_pause else 0
        cursor.place += bool(joined)
        return TENS[word] + joined
    if (value := DIGITS.get(word, TEENS.get(word))) is not None:
        cursor.take()
    return value


@dataclass(frozen=True, slots=True)
class Clock:
    hour: int
    minute: int
    either_half: bool = False  # `2:25` may be morning or afternoon.

    def __str__(self) -> str:
        return f"{self.hour}:{self.minute:02}" if self.either_half else f"{self.hour:02}:{self.minute:02}"

    def nearest(self, now: datetime) -> datetime:
        """The moment it names, given the local time at which it was typed."""
        today = now.replace(hour=self.hour, minute=self.minute, second=0, microsecond=0)
        hours = (-24, -12, 0, 12, 24) if self.either_half else (-24, 0, 24)
        return min((today + timedelta(hours=shift) for shift in hours), key=lambda time: abs(time - now))


_CLOCK = re.compile(
    r"(?:([0-9]{1,2}):|([0-9]{2}))([0-9]{2})(?: ?([ap])\.?m| ?hrs| ?hours)?(?![^\W_]|:[0-9])", re.I
)


def read_clock(cursor: Cursor) -> Clock | None:
    """`14:25`, `1425` or `2:25 pm`."""
    match = _CLOCK.match(cursor.line, cursor.peek().start) if cursor else None
    if not match:
        return None
    typed, minute, half = match[1] or match[2], int(match[3]), (match[4] or "").lower()
    hour = int(typed)
    if minute > 59 or hour > (12 if half else 23):
        return None
    while cursor and cursor.peek().start < match.end():
        cursor.take()
    if half:
        return Clock(hour % 12 + (12 if half == "p" else 0), minute)
    return Clock(hour, minute, either_half=bool(match[1]) and typed[0] != "0" and hour <= 12)
