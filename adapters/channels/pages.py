"""Cuts what is too long for one chat message into several, losing nothing."""

from collections.abc import Callable, Iterator

from bot.channel import Parcel
from bot.messages import Sheet

Measure = Callable[[str], int]  # A text's length as the provider counts it.


def paginate(parcel: Parcel, limit: int, measure: Measure) -> list[Sheet]:
    """A plain text comes back as sheets that have only notes. A title is repeated on every page."""
    sheet = parcel.sheet
    if sheet is None or measure(sheet.title) > limit // 2:
        sheet = Sheet("", "", parcel.text)
    if measure(plain(sheet)) <= limit:
        return [sheet]
    room = limit - measure(sheet.title + "\n")
    tables = [Sheet(sheet.title, part) for part in _split(sheet.table, room, measure) if part.strip()]
    notes = [Sheet(sheet.title, "", part) for part in _split(sheet.notes, room, measure) if part.strip()]
    return tables + notes


def plain(sheet: Sheet) -> str:
    return "\n".join(filter(None, (sheet.title, sheet.table, sheet.notes)))


def _split(text: str, limit: int, measure: Measure) -> Iterator[str]:
    """Cuts after a line if it can, else after a word, so that a patient or a tag stays whole."""
    start = 0
    while start < len(text):
        end, used = start, 0
        while end < len(text) and (used := used + measure(text[end])) <= limit:
            end += 1
        if end < len(text):
            end = text.rfind("\n", start, end) + 1 or text.rfind(" ", start, end) + 1 or end
        yield text[start:end]
        start = end
