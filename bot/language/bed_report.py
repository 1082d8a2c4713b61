"""A hospital's answer to a poll. Anything short of a plain statement of figures changes nothing."""

from dataclasses import replace

from bot.language import words
from bot.language.bed_figures import (
    FILLERS,
    LABELS,
    BedReport,
    Fault,
    Figures,
    Item,
    pair_up,
    read_items,
    unjoin,
)
from bot.language.noise import PHONE_NUMBER
from bot.language.numbers import read_count
from bot.language.tokens import Cursor, Token
from bot.language.words import bag
from bot.ledger.patients import BED_CATEGORIES

__all__ = ["BedReport", "Fault", "Figures", "read_bed_report", "spell"]

MOST = dict(zip(BED_CATEGORIES, (50, 200, 200), strict=True))

_FULL = ("no more beds", "no beds", "no room", "no space", "no capacity", "no availability", "at capacity")
_FULL_TOO = ("completely full", "totally full", "full up", "full")
_SAME = ("same as before", "same as last time", "same as last", "same numbers", "same", "unchanged")
_SAME_TOO = ("no changes", "no change")
_AFTER_ANSWER = words.COURTESY | bag("beds available left open right now at this time the moment sorry here")
# A remark that opens with one of these takes back or puts off what came before it.
_TAKES_BACK = words.HEDGES - {"no"} | bag("? yet in after when once until soon by unless wait was were")
_NOT_AN_OFFER = words.ARRIVED | bag("not can't cant cannot unable won't don't you sent sending coming rooms")


def spell(figures: Figures) -> str:
    return " ".join(f"{count} {category}" for category, count in figures.items())


def read_bed_report(cursor: Cursor) -> BedReport | None:
    """None if the line holds nothing like bed figures."""
    cursor = Cursor(cursor.line, [part for token in cursor.tokens[cursor.place :] for part in unjoin(token)])
    report = _whole_answer(cursor.fork()) or _figures(cursor.fork())
    if (not report or not report.remark) and PHONE_NUMBER.search(cursor.line):
        return None
    if report and not report.fault and any(count > MOST[c] for c, count in report.figures.items()):
        return replace(report, fault=Fault.LARGE)
    return report or _figures_among_words(cursor)


def _whole_answer(cursor: Cursor) -> BedReport | None:
    """`full`, `none`, `0` or `same`."""
    if cursor.peek().word in ("is", "are", "do", "will"):
        return None
    while True:
        same = cursor.skip_phrase(*_SAME, *_SAME_TOO)
        full = not same and cursor.skip_phrase(*_FULL, *_FULL_TOO)
        terse = not (same or full) and cursor.skip("none", "0", "zero", "nil")
        if same or full or terse:
            break
        if not cursor.skip(*FILLERS):
            return None
    while cursor.peek().word in _AFTER_ANSWER and not cursor.peek().after_pause:
        cursor.take()
    if cursor and (not cursor.peek().after_pause or _changes_meaning(cursor) or _counts_follow(cursor)):
        return None
    return BedReport({} if same else dict.fromkeys(BED_CATEGORIES, 0), same, terse, _remark(cursor))


def _counts_follow(cursor: Cursor) -> bool:
    return any(not item.zero_word for item in read_items(cursor.fork()))


def _figures(cursor: Cursor) -> BedReport | None:
    items = read_items(cursor)
    if cursor and len(items) > 2 and _opens_remark(cursor, items) and not pair_up(items[:-1]).fault:
        items.pop()
    if len(items) < 2 and not any(item.is_count and not item.zero_word for item in items):
        return None
    report, rest = pair_up(items), _after(cursor, items[-1])
    if report.fault:
        return None if cursor else report
    if _changes_meaning(rest) or (not report.complete and _may_mean_patients(cursor, rest)):
        return None
    return replace(report, remark=_remark(rest))


def _opens_remark(cursor: Cursor, items: list[Item]) -> bool:
    """Whether the last item is the remark's, as in `2 4 6, only 1 OR open` and `2 4 6 no CT`."""
    last = items[-1]
    paused = any(token.after_pause for token in cursor.tokens[items[-2].end : last.end])
    return last.zero_word or (paused and (last.is_count or last.token.word == "i"))


def _after(cursor: Cursor, last: Item) -> Cursor:
    """What follows the figures: from the first pause, so that a remark keeps its own small words."""
    for place, token in enumerate(cursor.tokens[last.end : cursor.place + 1], last.end):
        if token.after_pause:
            return Cursor(cursor.line, cursor.tokens, place)
    return Cursor(cursor.line, cursor.tokens, last.end) if cursor else cursor


def _remark(rest: Cursor) -> str:
    return "" if set(rest.words()) <= _AFTER_ANSWER | {"thank", "you", "for"} else rest.rest()


def _changes_meaning(remark: Cursor) -> bool:
    ahead = remark.fork()
    ahead.skip_all(FILLERS | {"but"})
    if ahead.peek().word in _TAKES_BACK or (remark.peek().word == "to" and remark.peek(1).has_digit):
        return True
    if ahead.peek().word in words.ARRIVED - {"here"}:
        return True
    return _mentions_figures(remark) or (remark.peek().has_digit and not remark.peek().after_pause)


def _may_mean_patients(cursor: Cursor, rest: Cursor) -> bool:
    """Part of a report is easily something else: `just got 2 reds`, `2 reds in triage`."""
    said = {token.word for token in cursor.tokens[: cursor.place]}
    if "got" in said and said.isdisjoint(("room", "space", "bed", "beds", "available", "left", "open", "no")):
        return True
    names_category = any(word in LABELS and len(word) > 1 for word in rest.words())
    return bool(rest) and (not rest.peek().after_pause or names_category)


def _figures_among_words(cursor: Cursor) -> BedReport | None:
    """Figures that other words surround are never taken, only offered."""
    if not _mentions_figures(cursor, of_beds=True):
        return None
    said = set(cursor.words())
    if "you" in said and "?" in said:
        return None  # A question for a person.
    ahead = Cursor(cursor.line, [_respelt(token) for token in cursor.tokens])
    items: list[Item] = []
    while ahead and not any(item.is_count and not item.zero_word for item in items):
        items = read_items(ahead)
        ahead.place += not items
    offered = len(items) > 1 and not _mentions_figures(ahead) and said.isdisjoint(_NOT_AN_OFFER)
    return BedReport(pair_up(items).figures if offered else {}, fault=Fault.WORDS)


def _respelt(token: Token) -> Token:
    category = None if token.word in LABELS or token.word == "min" else words.nearly_category(token.word)
    return replace(token, word=category) if category in BED_CATEGORIES else token


def _mentions_figures(cursor: Cursor, *, of_beds: bool = False) -> bool:
    """Whether a number stands beside a category, however spelt, or three stand together."""
    ahead, in_a_row = cursor.fork(), 0
    while ahead:
        before = ahead.peek(-1) if ahead.place > cursor.place else None
        if ahead.peek().word == "no" and len(word := ahead.peek(1).word) > 1 and word in LABELS:
            return True
        count = read_count(ahead)
        if count is None or count > 999:
            ahead.place += count is None
            in_a_row = 0
            continue
        in_a_row += 1
        after = ahead.peek(ahead.peek().word == "more")
        if in_a_row >= 3 or any(token and _respelt(token).word in LABELS for token in (before, after)):
            return True
        if of_beds and after.word in ("bed", "beds", "each"):
            return True
    return False
