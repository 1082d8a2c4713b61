"""A form's content, apart from how it is laid out on paper or in a workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from prompts import say

Cell = str | int | datetime | None  # A Category is a str, and is printed with its colour.
Row = Sequence[Cell]


@dataclass(frozen=True, slots=True)
class Section:
    rows: Sequence[Row]
    heading: str | None = None


@dataclass(frozen=True, slots=True)
class Table:
    columns: Sequence[str]  # Each is worded in the prompt `column.KEY`.
    sections: Sequence[Section]
    total: Row | None = None
    caption: str | None = None

    @property
    def labels(self) -> list[str]:
        return [say(f"column.{key}") for key in self.columns]

    @property
    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]


@dataclass(frozen=True, slots=True)
class Form:
    key: str  # Worded in the prompts `form.KEY` and `form.KEY_note`.
    tables: Sequence[Table]
    filled_by: Sequence[str]
    subject: str | None = None  # The hospital or the person, where each has a form of their own.
    verdict: str | None = None

    @property
    def title(self) -> str:
        return say(f"form.{self.key}")

    @property
    def note(self) -> str:
        return say(f"form.{self.key}_note")


def table(columns: str, rows: Iterable[Row], total: Row | None = None, caption: str | None = None) -> Table:
    return Table(columns.split(), [Section(list(rows))], total, caption)
