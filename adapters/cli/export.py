import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from adapters.cli.options import DEFAULT_DB, DbOption, RegionOption
from bot.errors import UserError
from prompts import say


class Format(StrEnum):
    JSON = "json"


def export(
    format: Annotated[Format, typer.Argument(case_sensitive=False, help=say("cli.export_format"))],
    region_file: RegionOption,
    db: DbOption = DEFAULT_DB,
    incident: Annotated[int | None, typer.Option(metavar="ID", help=say("cli.export_incident"))] = None,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help=say("cli.export_out"))] = None,
) -> None:
    from adapters.exports.as_json import as_json
    from bot.desk import fold
    from bot.files import mistake, write_whole
    from bot.region.loader import load_region
    from storage import Store

    region = load_region(region_file)
    with Store.open(db, read_only=True) as store:
        if out and os.path.realpath(out) in (os.path.realpath(region_file), os.path.realpath(store.name)):
            raise mistake(out, say("cli.export_over_input"))
        ledger = fold(store)
    if incident is not None and incident not in ledger.incidents:
        known = list(ledger.incidents.values())
        raise UserError(say("cli.export_no_incident", given=incident, incidents=known))
    document = {Format.JSON: as_json}[format](ledger, region, incident)
    if out:
        write_whole(out, document)
    else:
        typer.echo(document, nl=False)
