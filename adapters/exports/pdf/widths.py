"""How wide a table's columns are, and which of its rows cannot wrap. All lengths are in points.

Both come from counting characters. Typst sets a row twice to find its height, unless it is told.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

_PAGE = 532
_PER_CHARACTER = 5.2  # On average.
_PROSE = 22  # Characters. A column with longer cells wraps, and shares what room the others leave.
_LEAST_FOR_PROSE = 80

# The most that each ASCII character takes, in the packet's type.
WIDEST = (
    dict.fromkeys(map(chr, range(32, 127)), 6.3)
    | dict.fromkeys("0123456789abcdeghknopqsuvxyz", 5.2)
    | dict.fromkeys(" .,:;'()-fijlrtIJ", 3.6)
    | dict.fromkeys("mwMW@%&", 8.8)
)


@dataclass(frozen=True, slots=True)
class Column:
    length: int  # Of its longest cell, in characters.
    numeric: bool
    roomy: bool  # However little it holds.

    @property
    def wraps(self) -> bool:
        return self.roomy or self.length > _PROSE

    @property
    def padding(self) -> int:
        return 14 if self.numeric else 8


def widths(columns: Sequence[Column]) -> list[float]:
    fixed = [0 if c.wraps else c.length * _PER_CHARACTER + c.padding + 4 for c in columns]
    shares = [min(max(c.length, 16), 2 * _PROSE) if c.wraps else 0 for c in columns]
    if not any(shares) or sum(fixed) + _LEAST_FOR_PROSE * sum(map(bool, shares)) > _PAGE:
        fixed = [0] * len(columns)
        shares = [min(c.length, _PROSE) + (4 if c.numeric else 3) for c in columns]
    spare = (_PAGE - sum(fixed)) / sum(shares)
    return [width + share * spare for width, share in zip(fixed, shares, strict=True)]


@lru_cache(maxsize=1024)
def widest(text: str) -> float:
    """Any other character may come from a font of another width or height, so it never counts as fitting."""
    return sum(WIDEST.get(character, _PAGE) for character in text)
