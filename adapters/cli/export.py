import os
import sys
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from adapters.cli.options import DEFAULT_DB, DbOption, RegionOption
from bot.errors import UserError
from prompts import say

if TYPE_CHECKING:
    from adapters.exports.document import Document
    from bot.region.model import Region
    from storage import Store

OutOption = Annotated[Path | None, typer.Option(metavar="PATH", help=say("cli.export_out"))]


class Format(StrEnum):
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"
    PDF = "pdf"
    HAVE = "have"
    CAP = "cap"


def export(
    format: Annotated[Format, typer.Argument(case_sensitive=False, help=say("cli.export_format"))],
    region_file: RegionOption,
    db: DbOption = DEFAULT_DB,
    incident: Annotated[int | None, typer.Option(metavar="ID", help=say("cli.export_incident"))] = None,
    out: OutOption = None,
    names: Annotated[bool, typer.Option("--names", help=say("cli.export_names"))] = False,
) -> None:
    from bot.region.loader import load_region
    from storage import Store

    if names and format not in (Format.CSV, Format.XLSX, Format.PDF):
        raise UserError(say("cli.export_no_names", format=format))
    region = load_region(region_file)
    with Store.open(db, read_only=True) as store:
        binary = format in (Format.XLSX, Format.PDF)
        check_out(out, region_file, store.name, f"{store.name}-wal", binary=binary)
        document = _make(format, store, region, incident, names=names)
    hand_over(document, out)


def check_out(out: Path | None, *inputs: Path | str, binary: bool) -> None:
    from bot.files import mistake

    if out and os.path.realpath(out) in map(os.path.realpath, inputs):
        raise mistake(out, say("cli.export_over_input"))
    if binary and not out and sys.stdout.isatty():
        raise UserError(say("cli.export_to_terminal"))


def hand_over(document: "Document", out: Path | None) -> None:
    from bot.files import write_whole

    if out:
        write_whole(out, document.content)
    else:
        _print(document.content)
    if document.warning:
        typer.echo(document.warning, err=True)


def _print(content: bytes) -> None:
    try:
        typer.echo(content, nl=False)
    except BrokenPipeError:
        raise  # The reader has had enough, and Typer ends quietly.
    except OSError as error:
        with suppress(OSError):
            sys.stdout.close()  # Or Python would try again as it exits, and complain a second time.
        raise UserError(say("paperwork.unprintable", reason=error.strerror)) from None


def _make(
    format: Format, store: "Store", region: "Region", incident: int | None, *, names: bool
) -> "Document":
    from datetime import UTC, datetime

    from adapters.exports.as_json import as_json
    from adapters.exports.cap import as_cap
    from adapters.exports.case import open_case, open_cases, read_entries
    from adapters.exports.have import as_have
    from adapters.exports.register import as_csv

    entries, now = read_entries(store), datetime.now(UTC)
    if format is Format.JSON:
        return as_json(entries, region, incident)
    if format is Format.CSV:
        return as_csv(open_cases(entries, region, incident, now, names=names), names=names)
    case = open_case(entries, region, incident, now, names=names)
    if format is Format.PDF:
        from adapters.exports.pdf import packet_pdf

        return packet_pdf(case)
    if format is Format.XLSX:
        from adapters.exports.workbook import as_workbook

        return as_workbook(case)
    return as_have(case) if format is Format.HAVE else as_cap(case)
