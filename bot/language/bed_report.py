"""A hospital's answer to a poll. Anything short of a plain statement of figures changes nothing."""

import re
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import pairwise

from bot.language import words
from bot.language.numbers import read_count
from bot.language.tokens import Cursor, Token, split
from bot.language.words import bag
from bot.ledger.patients import BED_CATEGORIES, Category

Figures = dict[Category, int]
MOST = dict(zip(BED_CATEGORIES, (50, 200, 200), strict=True))

_LABELS = {
    word: category
    for category, spellings in {
        Category.IMMEDIATE: "i r imm immed immediate immediates red reds 🔴 🟥",
        Category.DELAYED: "d y del delayed delayeds yellow yellows 🟡 🟨",
        Category.MINOR: "m g minor minors green greens 🟢 🟩",
    }.items()
    for word in spellings.split()
}
_FILLERS = (
    bag(
        "we we're we've are is am i'm can could will take accept handle have has got room space for bed "
        "beds open available avail availability more and & + plus able to patients patient pts pt only "
        "just now currently current right the our us at this time moment up additional another capacity "
        "count left remaining free of on ok okay copy roger yes hi hello sorry report reporting update "
        "updated correction actually still here er ed er's hospital total good do also down all it's its "
        "with as follows today make that so"
    )
    | words.COURTESY
)
_NONE = ("no more", "out of", "no", "none", "nil", "nothing", "full", "o")
_ALL_FULL = (
    "no more beds", "no beds", "no room", "no space", "no capacity", "no availability", "at capacity",
    "completely full", "totally full", "full up", "full",
)  # fmt: skip
_SAME = (
    "same as before",
    "same as last time",
    "same as last",
    "same numbers",
    "same",
    "no changes",
    "no change",
    "unchanged",
)
# A remark that opens with one of these takes back or puts off what came before it.
_TAKES_BACK = words.HEDGES - {"no"} | bag(
    "? yet in after when once until soon by unless wait was were arrived maybe"
)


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


@dataclass(frozen=True, slots=True)
class _Item:
    value: int | Category
    token: Token
    place: int
    zero_word: bool = False


def spell(figures: Figures) -> str:
    return " ".join(f"{count} {category}" for category, count in figures.items())


def read_bed_report(cursor: Cursor) -> BedReport | None:
    """None if the line holds nothing like bed figures."""
    tokens = [part for token in cursor.tokens[cursor.place :] for part in _unjoin(token)]
    cursor = Cursor(cursor.line, tokens)
    report = _whole_answer(cursor.fork()) or _figures(cursor.fork())
    if report and not report.fault and any(count > MOST[c] for c, count in report.figures.items()):
        return replace(report, fault=Fault.LARGE)
    return report or _figures_among_words(cursor)


def _whole_answer(cursor: Cursor) -> BedReport | None:
    """`full`, `none`, `0` or `same`."""
    while cursor:
        same, full = cursor.skip_phrase(*_SAME), cursor.skip_phrase(*_ALL_FULL)
        terse = not (same or full) and cursor.skip("none", "0", "zero", "nil", "nothing")
        if same or full or terse:
            break
        if not cursor.skip(*_FILLERS):
            return None
    else:
        return None
    ahead = cursor.fork()
    ahead.skip_all(_FILLERS)
    if ahead and (not cursor.peek().after_pause or _changes_meaning(cursor) or _items(cursor.fork())):
        return None
    figures = {} if same else dict.fromkeys(BED_CATEGORIES, 0)
    return BedReport(figures, same, terse, remark=cursor.rest() if ahead else "")


def _figures(cursor: Cursor) -> BedReport | None:
    items = _items(cursor)
    if cursor and len(items) > 2 and _opens_remark(items[-1]) and not _pair_up(items[:-1]).fault:
        items.pop()
    if len(items) < 2 and not any(isinstance(item.value, int) and not item.zero_word for item in items):
        return None
    report = _pair_up(items)
    if not cursor:
        return report
    remark = _remark_after(cursor, items[-1])
    complete = len(report.figures) == len(BED_CATEGORIES)
    if report.fault or _changes_meaning(remark) or not (complete or remark.peek().after_pause):
        return None
    return replace(report, remark=remark.rest())


def _opens_remark(item: _Item) -> bool:
    """As in `2 4 6, 1 OR open` and `2 4 6 no CT`."""
    return item.zero_word or (
        item.token.after_pause and (isinstance(item.value, int) or item.token.word == "i")
    )


def _pair_up(items: list[_Item]) -> BedReport:
    return _bare(items) if all(isinstance(item.value, int) for item in items) else _labelled(items)


def _remark_after(cursor: Cursor, last: _Item) -> Cursor:
    """The remark starts at the first pause after the figures, so that its own small words are kept."""
    for place in range(last.place, cursor.place + 1):
        if cursor.tokens[place].after_pause:
            return Cursor(cursor.line, cursor.tokens, place)
    return Cursor(cursor.line, cursor.tokens, last.place)


def _changes_meaning(remark: Cursor) -> bool:
    ahead = remark.fork()
    ahead.skip_all(_FILLERS | {"but"})
    if ahead.peek().word in _TAKES_BACK or (remark.peek().word == "to" and remark.peek(1).has_digit):
        return True
    return _mentions_figures(remark) or (remark.peek().has_digit and not remark.peek().after_pause)


def _items(cursor: Cursor) -> list[_Item]:
    """The numbers and categories, up to the first word that is neither these nor a filler."""
    items: list[_Item] = []
    while cursor:
        token, after = cursor.peek(), cursor.peek(1).word
        label = _label(cursor, items)
        if token.word == "i" and after in ("can", "have", "am", "got", "could", "will"):
            cursor.take()
        elif label:
            cursor.take()
            items.append(_Item(label, token, cursor.place))
        elif (count := read_count(cursor)) is not None:
            items.append(_Item(count, token, cursor.place))
        elif cursor.skip_phrase(*_NONE):
            items.append(_Item(0, token, cursor.place, zero_word=token.word != "o"))
        elif token.word in ("or", "nor") and after in _LABELS and len(items) > 1 and items[-2].zero_word:
            cursor.take()  # `no reds or yellows`
            items.append(_Item(0, token, cursor.place, zero_word=True))
        elif (token.word == "to" and cursor.peek(-1).has_digit) or not cursor.skip(*_FILLERS):
            break
    return items


def _label(cursor: Cursor, items: list[_Item]) -> Category | None:
    word = cursor.peek().word
    if word == "min":  # Minutes, unless the other two categories have been named.
        return Category.MINOR if sum(isinstance(item.value, Category) for item in items) == 2 else None
    return _LABELS.get(word)


def _bare(items: list[_Item]) -> BedReport:
    counts = [int(item.value) for item in items]
    if len(items) == 1 and len(digits := items[0].token.word) == 3 and digits.isdigit():
        return BedReport(dict(zip(BED_CATEGORIES, map(int, digits), strict=True)), fault=Fault.RUN)
    gaps = [item.token.gap for item in items[1:]]
    tight = [gap for gap in gaps if gap in ("-", ".", ":")]
    if ":" in tight or (tight and len(tight) < len(gaps)) or _negative(items):
        return BedReport(fault=Fault.RANGE)
    if len(items) != 3 or any(item.token.word in ("no", "full", "out") for item in items):
        return BedReport(fault=Fault.COUNT)
    return BedReport(dict(zip(BED_CATEGORIES, counts, strict=True)))


def _negative(items: list[_Item]) -> bool:
    return any(
        item.token.gap.endswith(" -") or (item.token.start == 1 and item.token.gap == "-")
        for item in items
        if isinstance(item.value, int)
    )


def _labelled(items: list[_Item]) -> BedReport:
    figures: Figures = {}
    for first, second in zip(items[::2], items[1::2], strict=False):
        number, label = (first, second) if isinstance(first.value, int) else (second, first)
        if not isinstance(label.value, Category) or not isinstance(number.value, int):
            return BedReport(fault=Fault.RANGE if second.token.gap == "-" else Fault.WORDS)
        if label.value in figures or "," in second.token.gap:
            return BedReport(fault=Fault.WORDS)
        figures[label.value] = number.value
    if len(items) % 2 or _negative(items) or not _one_order(items):
        return BedReport(fault=Fault.WORDS)
    return BedReport({category: figures[category] for category in BED_CATEGORIES if category in figures})


def _one_order(items: list[_Item]) -> bool:
    """`red 2 4 yellow` is only sure with a pause where the order changes."""
    firsts = items[::2]
    return all(
        isinstance(one.value, int) == isinstance(other.value, int)
        or other.token.after_pause
        or other.zero_word
        for one, other in pairwise(firsts)
    )


def _figures_among_words(cursor: Cursor) -> BedReport | None:
    """Figures that other words surround are never taken, only offered."""
    if re.search(r"[0-9]{3}\W?[0-9]{3}\W?[0-9]{4}", cursor.line) or not _mentions_figures(cursor, bare=True):
        return None
    ahead = cursor.fork()
    while ahead:
        items = _items(ahead)
        if len(items) > 1:
            sole = not _mentions_figures(ahead)
            return BedReport(_pair_up(items).figures if sole else {}, fault=Fault.WORDS)
        ahead.take()
    return BedReport(fault=Fault.WORDS)


def _mentions_figures(cursor: Cursor, *, bare: bool = False) -> bool:
    """Whether a number stands beside a category, however spelt, or beside another number."""
    ahead, in_a_row = cursor.fork(), 0
    while ahead:
        before = ahead.peek(-1) if ahead.place > cursor.place else None
        zero = ahead.peek().word == "no" and ahead.peek(1).word in _LABELS and len(ahead.peek(1).word) > 1
        if zero:
            return True
        if (count := read_count(ahead)) is None or count > 999:
            ahead.place += count is None
            in_a_row = 0
            continue
        in_a_row += 1
        after = ahead.peek(ahead.peek().word == "more").word
        if in_a_row >= 3 or _names_category(after) or (before and _names_category(before.word)):
            return True
        if bare and after in ("bed", "beds", "each"):
            return True
    return False


def _names_category(word: str) -> bool:
    return word in _LABELS or (word != "min" and words.nearly_category(word) in BED_CATEGORIES)


def _unjoin(token: Token) -> list[Token]:
    """`I2`, `2red` and `I2D4M6`. A letter O beside digits stays with them."""
    pieces = re.findall(r"[0-9][0-9oO]*(?![a-zA-Z]{3})|[0-9]+|[^0-9]+", token.text)
    known = all(piece[0].isdigit() or piece.lower() in _LABELS for piece in pieces)
    return split(token, pieces) if known and len(pieces) > 1 else [token]
