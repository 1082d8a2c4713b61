"""Turns a CSV or XLSX file into rows of text."""

import csv
import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from adapters.roster.columns import is_header
from bot.errors import UserError
from bot.files import LEGACY_ENCODING, MAX_BYTES, decode, encoding_of, mistake, read_bytes
from prompts import say

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"  # Also how a workbook with a password begins.
_MAX_UNPACKED = 5 * MAX_BYTES
_HEADER_WITHIN = 100  # Lines of title and notes.


@dataclass(frozen=True, slots=True)
class Row:
    number: int  # As the spreadsheet shows it.
    cells: list[str]
    struck_out: frozenset[int] = frozenset()  # Columns.


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str | None
    rows: list[Row]  # Without the empty ones.
    hidden: bool = False
    legacy_encoding: bool = False


def read_sheets(path: Path) -> list[Sheet]:
    """The content decides the format, since a file's ending is often wrong."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise mistake(path, say("roster.old_excel"))
    if data.startswith(_ZIP):
        return _workbook(data, path)
    rows = [row for row in _csv_rows(decode(data, path), path) if any(row.cells)]
    return [Sheet(None, rows, legacy_encoding=encoding_of(data) == LEGACY_ENCODING)]


def _csv_rows(text: str, path: Path) -> Iterator[Row]:
    number = 0
    try:
        delimiter = _delimiter(text)
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
        for number, cells in enumerate(reader, 1):
            yield Row(number, [cell.strip() for cell in cells])
    except csv.Error:
        raise mistake(path, say("roster.bad_quotes"), place=say("roster.row", row=number + 1)) from None


def _delimiter(text: str) -> str:
    """The one that splits some line into known headings. Counting commas is misled by titles and names."""
    for line in text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN]:
        for delimiter in ",;\t|":
            if is_header(line.split(delimiter)):
                return delimiter
    return ","


def _workbook(data: bytes, path: Path) -> list[Sheet]:
    from openpyxl import load_workbook

    try:
        if sum(part.file_size for part in ZipFile(io.BytesIO(data)).infolist()) > _MAX_UNPACKED:
            raise mistake(path, say("roster.unpacks_too_large"))
        with (
            warnings.catch_warnings(action="ignore"),  # They concern styles and drop-down lists.
            closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as values,
            closing(load_workbook(io.BytesIO(data), read_only=True)) as formulas,
        ):
            return [
                Sheet(tab.title, list(_tab_rows(tab, formulas[tab.title])), tab.sheet_state != "visible")
                for tab in values.worksheets
            ]
    except UserError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file.
        raise mistake(path, say("roster.bad_workbook")) from error


def _tab_rows(values: Any, formulas: Any) -> Iterator[Row]:
    # Some programs record a sheet's size wrongly, which would hide its last rows.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for number, (cells, sources) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        texts = [_text(cell, source) for cell, source in zip(cells, sources, strict=True)]
        if any(texts):
            struck_out = frozenset(n for n, cell in enumerate(cells) if texts[n] and cell.font.strike)
            yield Row(number, texts, struck_out)


def _text(cell: Any, source: Any) -> str:
    # A formula that was never calculated must be refused as what it is, not taken for an empty cell.
    value = source.value if cell.value is None and cell.data_type != "str" else cell.value
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value).strip()
