"""A head count by category: `5 10 20 2 dead`, `red 5 yellow 10`, `5I 10D 20M`."""

import re
from dataclasses import dataclass, replace

from bot.language import words
from bot.language.numbers import read_count
from bot.language.tokens import Cursor
from bot.ledger.patients import BED_CATEGORIES, Category

_FILLER = words.bag("is are we have has now and & patients patient pts victims on scene") | words.COURTESY
_JOINED = re.compile(
    r"(?:(?<=[0-9])|(?<=[0-9]o))(?=[a-np-z])|(?<=[a-np-z])(?=[0-9])", re.I
)  # An O may be a zero.
_TOTAL = re.compile(r"\b(?:total\W*([0-9]{1,5})|([0-9]{1,5}) (?:total|in all))\W*$", re.I)
_WALKING = re.compile(r"\bwalking(?: wounded)?\b", re.I)
_DOA = re.compile(r"\b(?:doas?|fatal|fatality|fatalities)\b", re.I)
_NOTHING = ("no", "none", "nil")

Item = int | Category


@dataclass(frozen=True, slots=True)
class Census:
    figures: dict[Category, int]
    unread: str = ""
    unlabelled_fourth: bool = False  # It is entered as the dead, which only the sender can confirm.


def read_census(text: str) -> Census | None:
    stated = _TOTAL.search(text)
    census = _read(text[: stated.start()] if stated else text)
    if census and stated and int(stated[1] or stated[2]) != sum(census.figures.values()):
        return replace(census, unread=f"{census.unread} {stated[0].strip(' ,')}".strip())
    return census


def _read(text: str) -> Census | None:
    cursor = Cursor(_DOA.sub("dead", _WALKING.sub("minor", _JOINED.sub(" ", text))))
    if cursor.words() in (["empty"], ["all", "empty"]):
        return Census(dict.fromkeys(BED_CATEGORIES, 0))
    items = _items(cursor)
    if len(items) == 5 and Category.DECEASED in items[:2] and all(isinstance(i, int) for i in items[2:]):
        items = items[2:] + items[:2]  # `2 dead 5 10 20`
    figures: dict[Category, int] = {}
    bare = [item for item in items[:3] if isinstance(item, int)]
    if len(bare) == len(BED_CATEGORIES):
        figures, items = dict(zip(BED_CATEGORIES, bare, strict=True)), items[3:]
        if len(items) == 1 and isinstance(items[0], int):
            return Census(figures | {Category.DECEASED: items[0]}, cursor.rest(), unlabelled_fourth=True)
    if len(items) % 2:
        return None
    for first, second in zip(items[::2], items[1::2], strict=True):
        category, count = (second, first) if isinstance(first, int) else (first, second)
        if not isinstance(category, Category) or not isinstance(count, int) or category in figures:
            return None
        figures[category] = count
    return Census(figures, cursor.rest()) if figures else None


def _items(cursor: Cursor) -> list[Item]:
    """Numbers and categories, as far as the first word that is neither."""
    items: list[Item] = []
    while True:
        cursor.skip_all(_FILLER)
        if category := _category(cursor.peek().word):
            items.append(category)
            cursor.take()
        elif cursor.peek().word in _NOTHING and (_category(cursor.peek(1).word) or len(items) % 2):
            items.append(0)
            cursor.take()
        elif (count := read_count(cursor)) is not None:
            items.append(count)
        else:
            return items


def _category(word: str) -> Category | None:
    singular = word.removesuffix("s") if len(word) > 2 else word
    return words.CATEGORIES.get(singular)
