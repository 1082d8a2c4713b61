"""Reads the rows of a contact list as contacts, and keeps a list of what is wrong with them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import TypeVar

from adapters.roster.cells import BadCell, is_blank, read_addresses, read_hospital, read_name, read_roles
from adapters.roster.columns import field_of, is_header
from adapters.roster.sheets import Row, Sheet, read_sheets
from bot.errors import UserError
from bot.files import mistake
from bot.messages import Address
from bot.region.addresses import CHANNELS
from bot.region.model import Region
from bot.region.roles import Roles
from prompts import say

Value = TypeVar("Value")


@dataclass(frozen=True, slots=True)
class Contact:
    """What one row says. An empty cell says nothing: it does not take anything away."""

    place: str
    id: str | None
    name: str
    roles: Roles
    hospital: str | None
    addresses: tuple[Address, ...]


class ContactList:
    def __init__(self, path: Path, region: Region) -> None:
        self.contacts: list[Contact] = []
        self.unread_columns: list[str] = []
        self.unread_sheets: list[str | None] = []
        self._path = path
        self._region = region
        self._mistakes: list[UserError] = []
        sheets = [sheet for sheet in read_sheets(path) if sheet.rows]
        self.legacy_encoding = any(sheet.legacy_encoding for sheet in sheets)
        for sheet in sheets:
            if sheet.hidden or not any(is_header(row.cells) for row in sheet.rows):
                self.unread_sheets.append(sheet.name)
            else:
                self._read_sheet(sheet, sheet.name if len(sheets) > 1 else None)
        if len(self.unread_sheets) == len(sheets):
            raise mistake(path, say("roster.no_header"))
        if not self.contacts and not self._mistakes:
            raise mistake(path, say("roster.no_rows"))

    def note(self, place: str, cause: str) -> None:
        self._mistakes.append(mistake(self._path, cause, place=place))

    def raise_mistakes(self) -> None:
        if self._mistakes:
            raise UserError(say("roster.refused", mistakes=self._mistakes))

    def _read_sheet(self, sheet: Sheet, name: str | None) -> None:
        headings: list[str] = []
        for row in sheet.rows:
            place = say("roster.row", sheet=name, row=row.number)
            if is_header(row.cells):  # A list made for printing repeats it on every page.
                headings = row.cells
                unread = [heading for heading in headings if heading and not field_of(heading)]
                self.unread_columns = list(dict.fromkeys(self.unread_columns + unread))
            elif headings:
                try:
                    self.contacts.append(_contact(row, headings, place, self._region))
                except BadCell as error:
                    self.note(place, str(error))


def _contact(row: Row, headings: list[str], place: str, region: Region) -> Contact:
    cells = list(zip_longest(headings, row.cells, fillvalue=""))
    # An unquoted comma pushes every later cell into the wrong column.
    if stray := [cell for cell in row.cells[len(headings) :] if cell]:
        raise BadCell(say("roster.stray_cell", given=stray[0]))
    if any(field_of(cells[column][0]) for column in row.struck_out):
        raise BadCell(say("roster.struck_out"))

    def value(field: str, read: Callable[[str], Value]) -> Value | None:
        """Two columns for one thing, such as Phone and Mobile, must not disagree."""
        given = [(heading, cell) for heading, cell in cells if field_of(heading) == field]
        values = {read(cell): heading for heading, cell in given if not is_blank(cell)}
        if len(values) > 1:
            raise BadCell(say("roster.columns_differ", headings=list(values.values())))
        return next(iter(values), None)

    parts = (value("first", read_name), value("last", read_name))
    if not (name := value("name", read_name) or " ".join(filter(None, parts))):
        raise BadCell(say("roster.no_name"))
    return Contact(
        place=place,
        id=value("id", read_name),
        name=name,
        roles=value("roles", read_roles) or frozenset(),
        hospital=value("hospital", partial(read_hospital, region=region)),
        addresses=tuple(
            address
            for channel in CHANNELS
            for address in value(channel, partial(read_addresses, channel=channel)) or ()
        ),
    )
