"""Options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

from prompts import say

DEFAULT_DB = "sqlite:///mcibot.db"

RegionOption = Annotated[Path, typer.Option("--region", metavar="FILE", help=say("cli.region"))]
DbOption = Annotated[str, typer.Option("--db", metavar="URL", help=say("cli.db"))]
