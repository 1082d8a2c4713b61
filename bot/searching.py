"""How well a record fits what a family remembers. It ranks candidates, and decides nothing."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from rapidfuzz.distance import OSA

from bot.language import words
from bot.language.uninjured import read_particulars
from bot.ledger.identities import PHONE, phone_key
from bot.ledger.patients import Sex

GOOD_FIT = 0.7  # A lower score fits only a part of what was asked.

_FILLER = words.bag(
    "a an the and with in on of for is has wearing wears named called about around old year years my "
    "mr mrs ms patient someone anyone please"
)
# Spellings that sound alike.
_SOUNDS = (("ph", "f"), ("ck", "k"), ("ch", "k"), ("c", "k"), ("q", "k"), ("z", "s"), ("y", "i"), ("h", ""))


@dataclass(frozen=True, slots=True)
class Record:
    name: str | None
    details: str | None  # A description, or a phone number.
    sex: Sex | None
    age: float | None


@dataclass(frozen=True, slots=True)
class Query:
    words: tuple[str, ...]
    sex: Sex | None
    age: float | None
    phone: str | None

    def score(self, record: Record) -> float:
        """Zero for no candidate. Sex and age never rule out a name that fits: both get recorded wrongly."""
        text = f"{record.name or ''}, {record.details or ''}"
        if self.phone and self.phone in map(phone_key, PHONE.findall(text)):
            return 2
        looks = self._looks_alike(record)
        if fit := _share_found(self.words, _words(text)):
            # A record that holds only a first name may well be the person whose full name was asked for.
            name_fits = _share_found(_words(record.name or ""), self.words) >= GOOD_FIT
            return max(fit, GOOD_FIT * name_fits) + 0.1 * looks
        # Someone whose name nobody has taken may be anyone of that sex and age.
        open_to_anyone = record.name is None if self.words or self.phone else True
        return 0.1 if looks and open_to_anyone else 0

    def _looks_alike(self, record: Record) -> bool:
        sexes = {self.sex, record.sex} - {None, Sex.UNKNOWN}
        if len(sexes) > 1 or (self.sex is None and self.age is None):
            return False
        if self.age is None or record.age is None:
            return self.sex is not None and record.sex is not None
        return abs(self.age - record.age) <= max(3, self.age / 4)  # Ages at a scene are guesses.


def read_query(text: str) -> Query:
    given = read_particulars(text)
    said = _words(f"{given.name or ''} {given.notes or ''}")
    wanted = [word for word in said if word not in _FILLER]
    if not wanted and given.sex is None and given.age is None:
        wanted = said  # An is a name.
    return Query(tuple(wanted), given.sex, given.age, given.phone and phone_key(given.phone))


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text.casefold().replace("'", ""))
    return re.findall(r"\w+", "".join(char for char in plain if not unicodedata.combining(char)))


def _share_found(wanted: Sequence[str], among: Sequence[str]) -> float:
    likenesses = [max((_likeness(word, other) for other in among), default=0) for word in wanted]
    return sum(likenesses) / max(len(likenesses), 1)


def _likeness(typed: str, known: str) -> float:
    if typed == known:
        return 1
    shorter, longer = sorted((typed, known), key=len)
    if len(shorter) < 3 or typed.isdigit():
        return 0
    if _sound(typed) == _sound(known):
        return 0.9
    allowed = 1 if len(longer) < 6 else 2
    if (slips := OSA.distance(typed, known, score_cutoff=allowed)) <= allowed and len(longer) > 3:
        return 1 - 0.15 * slips
    return 0.7 if longer.startswith(shorter) or (len(shorter) > 3 and longer.endswith(shorter)) else 0


def _sound(word: str) -> str:
    for spelling, sound in _SOUNDS:
        word = word.replace(spelling, sound)
    return re.sub(r"(.)\1+", r"\1", word).removesuffix("e")
