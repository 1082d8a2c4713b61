"""The `mcibot` command. Each subcommand imports what it needs when it runs, so that start-up is quick."""

import sys
from typing import Annotated

import typer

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
    try:
        app(prog_name="mcibot")
    except UserError as error:
        typer.echo(error, err=True)
        sys.exit(2)
