"""The SMS alphabet. One character from outside it more than doubles the cost of a whole text."""

import math
import unicodedata
from functools import lru_cache

_BASIC = frozenset(
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_DOUBLE = frozenset("^{}\\[~]|€\f")  # Each takes two places.
_ALPHABET = _BASIC | _DOUBLE

SINGLE = 160
JOINED = 153

_SPELLINGS = {
    **dict.fromkeys("`´‘’‚‛′", "'"),
    **dict.fromkeys("“”„«»″", '"'),
    **dict.fromkeys("−•·", "-"),
    **dict.fromkeys("\u2028\u2029", "\n"),
    "⁄": "/",
    "×": "x",
    "→": "->",
    "←": "<-",
    "°": " deg ",
    "±": "+/-",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    **dict.fromkeys("µμ", "mc"),  # As in mcg: "ug" is misread as "mg".
    **dict(zip("łŁđĐıœŒ", ("l", "L", "d", "D", "i", "oe", "OE"), strict=True)),
}


def to_gsm(text: str) -> str:
    """What has no near spelling becomes a question mark, so that the reader sees something was there."""
    if _ALPHABET.issuperset(text):
        return text
    return "".join(map(_spell, unicodedata.normalize("NFC", text)))


def length(text: str) -> int:
    return len(text) + sum(map(text.count, _DOUBLE))


def segments(text: str) -> int:
    places = length(text)
    return 1 if places <= SINGLE else math.ceil(places / JOINED)


@lru_cache(maxsize=1024)
def _spell(character: str) -> str:
    if character in _ALPHABET:
        return character
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character.isspace():
        return " "
    if character.isdecimal():
        return str(int(character))
    category = unicodedata.category(character)
    if category == "Pd":
        return "-"
    if category in ("Mn", "Me", "Cf", "Cc"):
        return ""
    plain = unicodedata.normalize("NFKD", character)
    if plain == character or "\u0338" in plain:  # Without its stroke, "not less" would read "less".
        return "?"
    # A fraction or a raised digit must not join the number before it: 1½ is not 11/2.
    return (" " if category == "No" else "") + "".join(map(_spell, plain))
