"""Tables as the templates take them."""

from datetime import datetime

from adapters.exports.case import Case
from adapters.exports.pdf.press import breakable
from adapters.exports.table import Cell, Table
from bot.ledger.patients import Category
from bot.views import Json

_PROSE = 22  # Characters. A column with longer cells wraps, and shares what room the others leave.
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
    values = table.rows
    columns = []
    for place, (key, label) in enumerate(zip(table.columns, table.labels, strict=True)):
        longest = max([*map(len, label.split()), *(_length(row[place]) for row in rows)])
        filled = [row[place] for row in values if row[place] is not None]
        columns.append(
            {
                "label": label,
                "length": min(longest, 2 * _PROSE),
                "wraps": longest > _PROSE or key in _HANDWRITTEN + _LOGGED,
                "numeric": all(isinstance(v, int) for v in filled) if filled else key in _ALWAYS_NUMERIC,
            }
        )
    return {
        "caption": table.caption,
        "columns": columns,
        "sections": [
            {"heading": part.heading, "rows": rows}
            for part, rows in zip(table.sections, sections, strict=True)
        ],
        "total": total,
    }


def _length(cell: str | Json) -> int:
    return len(cell) if isinstance(cell, str) else len(cell["label"]) + 2
