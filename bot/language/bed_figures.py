"""The numbers and categories of a bed report, and how they pair up."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import pairwise

from bot.language import words
from bot.language.numbers import read_count
from bot.language.tokens import Cursor, Token, split
from bot.language.words import bag
from bot.ledger.patients import BED_CATEGORIES, Category

Figures = dict[Category, int]

LABELS = {
    word: category
    for category, spellings in {
        Category.IMMEDIATE: "i r imm immed immediate immediates red reds 🔴 🟥",
        Category.DELAYED: "d y del delayed delayeds yellow yellows 🟡 🟨",
        Category.MINOR: "m g minor minors green greens 🟢 🟩",
    }.items()
    for word in spellings.split()
}
# Words that surround figures without changing what they mean.
FILLERS = words.COURTESY | bag(
    "we we're we've are is am i'm can could will take accept handle have has got room space for bed beds "
    "open available avail availability more and & + plus able to patients patient pts pt only just now "
    "currently current right the our us at this time moment up additional another capacity count left "
    "remaining free of on ok okay copy roger yes hi hello sorry report reporting update updated correction "
    "actually still er ed hospital total good do also all it's its with as follows today make that so"
)
_NONE = ("no more", "out of", "no", "none", "nil", "full", "o")


class Fault(StrEnum):
    COUNT = "count"  # Not three numbers.
    RUN = "run"  # 246
    RANGE = "range"
    LARGE = "large"
    WORDS = "words"  # Figures among words that may change their meaning.


@dataclass(frozen=True, slots=True)
class BedReport:
    figures: Figures = field(default_factory=dict)  # With a fault, only a suggestion.
    same: bool = False
    terse: bool = False  # `0` or `none`, which could answer some other question.
    remark: str = ""
    fault: Fault | None = None

    @property
    def complete(self) -> bool:
        return not self.fault and len(self.figures) == len(BED_CATEGORIES)


@dataclass(frozen=True, slots=True)
class Item:
    value: int | Category
    token: Token
    end: int  # The place after it.
    zero_word: bool = False  # `no` or `full`, which also turn up in ordinary talk.

    @property
    def is_count(self) -> bool:
        return isinstance(self.value, int)


def unjoin(token: Token) -> list[Token]:
    """`I2`, `2red` and `I2D4M6`. A letter O beside digits stays with them."""
    pieces = re.findall(r"[0-9][0-9oO]*(?![a-zA-Z]{3})|[0-9]+|[^0-9]+", token.text)
    known = all(piece[0].isdigit() or piece.lower() in LABELS for piece in pieces)
    return split(token, pieces) if known and len(pieces) > 1 else [token]


def read_items(cursor: Cursor) -> list[Item]:
    """Up to the first word that is no number, category or filler."""
    items: list[Item] = []
    while cursor:
        token, after = cursor.peek(), cursor.peek(1).word
        if cursor.skip_phrase("i can", "i have", "i am", "i got", "i could", "i will", "down to"):
            continue
        if label := _label(token.word, items):
            cursor.take()
            items.append(Item(label, token, cursor.place))
        elif cursor.skip_phrase("walking wounded"):
            items.append(Item(Category.MINOR, token, cursor.place))
        elif (count := read_count(cursor)) is not None:
            items.append(Item(count, token, cursor.place))
        elif cursor.skip_phrase(*_NONE):
            items.append(Item(0, token, cursor.place, zero_word=token.word != "o"))
        elif token.word in ("or", "nor") and after in LABELS and len(items) > 1 and items[-2].zero_word:
            cursor.take()  # `no reds or yellows`
            items.append(Item(0, token, cursor.place, zero_word=True))
        elif (token.word == "to" and cursor.peek(-1).has_digit) or not cursor.skip(*FILLERS):
            break
    return items


def _label(word: str, items: list[Item]) -> Category | None:
    if word == "min":  # Minutes, unless the other two categories have been named.
        return Category.MINOR if sum(not item.is_count for item in items) == 2 else None
    return LABELS.get(word)


def pair_up(items: list[Item]) -> BedReport:
    if any(item.is_count and _is_negative(item.token) for item in items):
        return BedReport(fault=Fault.RANGE)
    return _bare(items) if all(item.is_count for item in items) else _labelled(items)


def _is_negative(token: Token) -> bool:
    return token.gap.endswith(" -") or (token.start == 1 and token.gap == "-")


def _bare(items: list[Item]) -> BedReport:
    if len(items) == 1 and len(digits := items[0].token.word) == 3 and items[0].token.is_number:
        return BedReport(dict(zip(BED_CATEGORIES, map(int, digits), strict=True)), fault=Fault.RUN)
    gaps = [item.token.gap for item in items[1:]]
    tight = [gap for gap in gaps if gap in ("-", ".", ":")]
    if ":" in tight or 0 < len(tight) < len(gaps):
        return BedReport(fault=Fault.RANGE)
    if len(items) != 3 or any(item.token.word in ("no", "full", "out") for item in items):
        return BedReport(fault=Fault.COUNT)
    return BedReport(
        {category: int(item.value) for category, item in zip(BED_CATEGORIES, items, strict=True)}
    )


def _labelled(items: list[Item]) -> BedReport:
    figures: Figures = {}
    for first, second in zip(items[::2], items[1::2], strict=False):
        count, label = (first, second) if first.is_count else (second, first)
        if not isinstance(label.value, Category) or not isinstance(count.value, int):
            return BedReport(fault=Fault.RANGE if second.token.gap == "-" else Fault.WORDS)
        if label.value in figures or "," in second.token.gap:
            return BedReport(fault=Fault.WORDS)
        figures[label.value] = count.value
    if len(items) % 2 or not _in_one_order(items):
        return BedReport(fault=Fault.WORDS)
    return BedReport({category: figures[category] for category in BED_CATEGORIES if category in figures})


def _in_one_order(items: list[Item]) -> bool:
    """`red 2 4 yellow` is only sure with a pause where the order changes."""
    return all(
        one.is_count == other.is_count or other.token.after_pause or other.zero_word
        for one, other in pairwise(items[::2])
    )
