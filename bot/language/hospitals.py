"""Hospitals by code, name or alias. A near miss is only ever a suggestion."""

import re
import unicodedata
from collections.abc import Iterable

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from bot.language.numbers import LETTERS
from bot.language.tokens import Cursor, tokenise
from bot.language.words import bag
from bot.region.model import Hospital

_GENERIC = bag("hospital hosp medical med center centre ctr er ed the and of")
_SUGGESTIONS = 4


def _key(word: str) -> str:
    plain = re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", word))
    return {"saint": "st", "centre": "center"}.get(plain, "and" if word == "&" else plain)


def _keys(name: str) -> list[str]:
    return [_key(token.word) for token in tokenise(name.replace("’", "'"))]


class Directory:
    def __init__(self, hospitals: Iterable[Hospital]) -> None:
        self.hospitals = {hospital.code: hospital for hospital in hospitals}
        self._codes = {"".join(_keys(code)): code for code in self.hospitals}
        self._names: dict[str, list[str]] = {}
        self._words: dict[str, set[str]] = {}
        for code, hospital in self.hospitals.items():
            for name in (hospital.name, *hospital.aliases):
                keys = _keys(name)
                self._words.setdefault(code, set()).update(keys)
                if code not in (codes := self._names.setdefault("".join(keys), [])):
                    codes.append(code)
        self._beginnings = {
            key[:end] for key in (*self._codes, *self._names) for end in range(1, len(key) + 1)
        }

    def code(self, word: str) -> str | None:
        return self._codes.get(word)

    def read(self, cursor: Cursor) -> list[str]:
        """The codes of the hospitals that the longest name here fits."""
        found, length = max(self._longest(cursor, False), self._longest(cursor, True), key=lambda m: m[1])
        cursor.place += length
        if len(found) == 1:
            self._skip_rest_of_name(cursor, found[0])
        return found

    def _longest(self, cursor: Cursor, spelled: bool) -> tuple[list[str], int]:
        found: tuple[list[str], int] = [], 0
        key, length = "", 0
        while word := cursor.peek(length).word:
            more = LETTERS.get(word, "") if spelled else _key(word)
            key, length = key + more, length + 1
            if not more or key not in self._beginnings:
                break
            if key in self._codes or key in self._names:
                found = [self._codes[key]] if key in self._codes else self._names[key], length
        return found

    def _skip_rest_of_name(self, cursor: Cursor, code: str) -> None:
        """`Ojai Valley ER` is Ojai, with no injuries."""
        while (token := cursor.peek()).word and not token.after_pause and not self._longest(cursor, False)[0]:
            key = _key(token.word)
            filler = key in ("the", "and", "of") and _key(cursor.peek(1).word) not in _GENERIC
            if filler or key == "med" or not (key in _GENERIC or key in self._words[code]):
                return
            cursor.take()

    def near(self, typed: str) -> list[str]:
        """The hospitals that this nearly is, likeliest first."""
        keys = [key for key in _keys(typed) if key not in _GENERIC]
        key = "".join(keys)
        if len(key) < 2:
            return []
        scores = {
            code: 90.0 for known, code in self._codes.items() if OSA.distance(key, known, score_cutoff=1) <= 1
        }
        for name, codes in self._names.items():
            score = max(fuzz.ratio(key, name), 85 if len(key) > 3 and name.startswith(key) else 0)
            for code in codes:
                part_of_name = len(key) > 3 and self._words[code].issuperset(keys)
                scores[code] = max(scores.get(code, 0), score, 80 if part_of_name else 0)
        return sorted((code for code in scores if scores[code] >= 75), key=lambda c: -scores[c])[
            :_SUGGESTIONS
        ]
