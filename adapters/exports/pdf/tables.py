"""Tables as the templates take them."""

from collections.abc import Sequence
from datetime import datetime

from adapters.exports.case import Case
from adapters.exports.pdf.press import breakable
from adapters.exports.pdf.widths import Column, widest, widths
from adapters.exports.table import Cell, Table
from bot.ledger.patients import Category
from bot.views import Json

_ALWAYS_NUMERIC = tuple(Category)  # So that a heading stays in line when its column is empty.
_HANDWRITTEN = ("name", "phone", "injuries", "notes", "disposition", "request")  # Roomy even when empty.
_LOGGED = ("activity", "event")  # However short, they leave the time a narrow column.


def cell(case: Case, value: Cell) -> str | Json:
    match value:
        case Category():
            return {"category": value.value, "label": value.capitalize()}
        case datetime():
            return case.clock(value)
        case None:
            return ""
    return breakable(str(value))


def laid_out(case: Case, table: Table) -> Json:
    sections = [[[cell(case, value) for value in row] for row in part.rows] for part in table.sections]
    total = [cell(case, value) for value in table.total or ()]
    rows = [row for section in sections for row in section] + ([total] if total else [])
    values, labels = table.rows, table.labels
    columns = []
    for place, (key, label) in enumerate(zip(table.columns, labels, strict=True)):
        longest = max([*map(len, label.split()), *(len(_text(row[place])) for row in rows)])
        filled = [row[place] for row in values if row[place] is not None]
        numeric = all(isinstance(value, int) for value in filled) if filled else key in _ALWAYS_NUMERIC
        columns.append(Column(longest, numeric, roomy=key in _HANDWRITTEN + _LOGGED))
    sized = list(zip(columns, widths(columns), strict=True))
    rooms = [width - column.padding for column, width in sized]

    return {
        "caption": table.caption,
        "columns": [
            {"label": label, "width": width, "numeric": column.numeric}
            for label, (column, width) in zip(labels, sized, strict=True)
        ],
        "sections": [
            {"heading": part.heading, "rows": rows, "one_line": [is_one_line(row, rooms) for row in rows]}
            for part, rows in zip(table.sections, sections, strict=True)
        ],
        "total": total,
    }


def is_one_line(row: Sequence[str | Json], rooms: Sequence[float]) -> bool:
    return all(widest(_text(each)) <= room for each, room in zip(row, rooms, strict=True))


def _text(cell: str | Json) -> str:
    """Two digits stand for a category's swatch."""
    return cell if isinstance(cell, str) else f"00{cell['label']}"
