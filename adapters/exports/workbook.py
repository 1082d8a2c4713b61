"""The patients and the forms as a workbook, in which no text is ever a formula or a number."""

import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import groupby

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from adapters.exports.case import Case, printable
from adapters.exports.document import Document
from adapters.exports.forms import fill_forms
from adapters.exports.register import Value, columns, register
from adapters.exports.table import Form
from bot.ledger.patients import Category
from prompts import say

_BOLD = Font(bold=True)
_HEADER_FONT, _HEADER_FILL = Font(bold=True, color="FFFFFF"), PatternFill("solid", fgColor="1D3A57")
_WIDEST = 50  # Characters.


def as_workbook(case: Case) -> Document:
    book = Workbook()
    book.remove(book.worksheets[0])

    patients = _Sheet(book.create_sheet(say("form.patients_tab")), case)
    patients.header(columns(names=case.names))
    for row in register(case):
        patients.row(row)
    patients.page.freeze_panes = "A2"
    patients.page.auto_filter.ref = patients.page.dimensions
    patients.fit_columns()

    for key, forms in groupby(fill_forms(case), lambda form: form.key):
        sheet = _Sheet(book.create_sheet(say(f"form.{key}_tab")), case)
        for form in forms:
            sheet.form(form)
        sheet.fit_columns()

    file = io.BytesIO()
    book.save(file)
    return Document(file.getvalue())


class _Sheet:
    def __init__(self, page: Worksheet, case: Case) -> None:
        self.page = page
        self._case = case
        self._last_row = 0
        self._widths: dict[int, int] = {}

    def form(self, form: Form) -> None:
        case = self._case
        date = case.date_and_time(case.incident.opened_at)
        self.line(form.title, _BOLD)
        self.line(printable(say("paperwork.heading", i=case.incident, date=date)))
        for text in (form.subject, say("paperwork.filled_by", names=form.filled_by), form.verdict):
            self.line(text)
        for table in form.tables:
            self._last_row += 1
            self.line(table.caption, _BOLD)
            self.header(table.labels)
            for section in table.sections:
                self.line(section.heading, _BOLD)
                for row in section.rows:
                    self.row(value.capitalize() if isinstance(value, Category) else value for value in row)
            if table.total:
                self.row(table.total, _BOLD)
        self._last_row += 2

    def line(self, text: str | None, font: Font | None = None) -> None:
        """It runs across the columns, and widens none."""
        if text:
            self._last_row += 1
            self._put(1, text, font)

    def header(self, labels: Sequence[str]) -> None:
        self.row(labels, _HEADER_FONT)
        for column in range(1, len(labels) + 1):
            self.page.cell(self._last_row, column).fill = _HEADER_FILL

    def row(self, values: Iterable[Value], font: Font | None = None) -> None:
        self._last_row += 1
        for column, value in enumerate(values, 1):
            if value not in (None, ""):
                self._put(column, value, font)
                length = 16 if isinstance(value, datetime) else len(str(value))
                self._widths[column] = max(self._widths.get(column, 0), length)

    def fit_columns(self) -> None:
        for column, width in self._widths.items():
            self.page.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST) + 3

    def _put(self, column: int, value: Value, font: Font | None) -> None:
        cell = self.page.cell(self._last_row, column)
        if isinstance(value, datetime):
            cell.value = self._case.local(value).replace(tzinfo=None)  # Excel has no time zones.
            cell.number_format = "yyyy-mm-dd hh:mm"
        elif isinstance(value, str):
            cell.value = str(value)
            cell.data_type = "s"  # openpyxl has just taken a leading "=" for a formula.
            cell.number_format = "@"  # And so that it stays text when someone edits it.
        else:
            cell.value = value
        if font:
            cell.font = font
