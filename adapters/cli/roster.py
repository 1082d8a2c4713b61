from pathlib import Path
from typing import Annotated

import typer

from adapters.cli.options import RegionOption
from prompts import say

roster = typer.Typer(no_args_is_help=True, rich_markup_mode=None)


@roster.command("import", help=say("cli.roster_import"))
def import_(
    file: Annotated[Path, typer.Argument(help=say("cli.roster_file"))],
    region: RegionOption,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=say("cli.roster_dry_run"))] = False,
) -> None:
    from adapters.roster.importer import import_roster

    typer.echo(import_roster(file, region, dry_run=dry_run))
