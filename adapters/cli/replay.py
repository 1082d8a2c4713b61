import json
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from adapters.cli.options import RegionOption
from bot.errors import UserError
from prompts import say


def replay(
    transcript: Annotated[Path, typer.Argument(help=say("cli.replay_transcript"))],
    region_file: RegionOption,
    db: Annotated[str | None, typer.Option(metavar="URL", help=say("cli.replay_db"))] = None,
    as_json: Annotated[bool, typer.Option("--json", help=say("cli.replay_json"))] = False,
    date: Annotated[
        datetime | None, typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=say("cli.replay_date"))
    ] = None,
) -> None:
    from adapters.rehearsal.rehearsal import Rehearsal
    from adapters.rehearsal.replay import replay_json, replay_text
    from adapters.rehearsal.transcript import read_transcript
    from bot.region.loader import load_region
    from storage import MEMORY, Store

    if date and not 2000 <= date.year < 3000:
        raise UserError(say("cli.replay_bad_year", year=date.year))
    region = load_region(region_file)
    entries = read_transcript(transcript, region, date.date() if date else None)
    with Store.open(db or MEMORY) as store:
        if not store.is_empty():
            raise UserError(say("cli.replay_not_empty", db=store.name))
        rehearsal = Rehearsal(region, store)
        if as_json:
            typer.echo(json.dumps(replay_json(rehearsal, entries), indent=2))
        else:
            for paragraph in replay_text(rehearsal, entries):
                typer.echo(paragraph)
