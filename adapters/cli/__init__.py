"""The `mcibot` command. Each subcommand imports what it needs when it runs, so that start-up is quick."""

import sys
from io import TextIOWrapper
from typing import Annotated

import typer

from adapters.cli.backup import backup
from adapters.cli.cards import cards
from adapters.cli.demo import demo
from adapters.cli.doctor import doctor
from adapters.cli.drill import drill
from adapters.cli.export import export
from adapters.cli.init import init
from adapters.cli.link import link
from adapters.cli.purge import purge
from adapters.cli.replay import replay
from adapters.cli.roster import roster
from adapters.cli.serve import serve
from bot.errors import UserError
from prompts import say

app = typer.Typer(
    help=say("cli.about"),
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,  # They can print local variables, and so secrets.
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command(help=say("cli.demo"))(demo)
app.command(help=say("cli.init"))(init)
app.command(help=say("operator.serve"))(serve)
app.command(help=say("drill.about"))(drill)
app.command(help=say("board.cli"))(link)
app.command(help=say("cli.replay"))(replay)
app.command(help=say("cli.export"))(export)
app.command(help=say("cli.cards"))(cards)
app.command(help=say("operator.doctor"))(doctor)
app.command(help=say("operator.backup"))(backup)
app.command(help=say("operator.purge"))(purge)
app.add_typer(roster, name="roster", help=say("cli.roster"))


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"mcibot {version('mcibot')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help=say("cli.version"))
    ] = False,
) -> None:
    """Holds the options that come before any subcommand."""


def main() -> None:
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every console can show every message.
    try:
        app(prog_name="mcibot")
    except Exception as error:
        from storage import StorageError  # Slow to import, so only now.

        if not isinstance(error, UserError | StorageError):
            raise
        typer.echo(error, err=True)
        sys.exit(2)
