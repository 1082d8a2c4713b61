import re
from datetime import UTC, datetime, timedelta
from typing import Annotated

import typer

from adapters.cli.options import DEFAULT_DB, DbOption, RegionOption
from bot.errors import UserError
from prompts import say


def link(
    person: Annotated[str, typer.Argument(metavar="PERSON", help=say("board.cli_person"))],
    region_file: RegionOption,
    db: DbOption = DEFAULT_DB,
    url: Annotated[str | None, typer.Option("--url", metavar="URL", help=say("board.cli_url"))] = None,
    minutes: Annotated[int, typer.Option(min=1, max=24 * 60, help=say("board.cli_minutes"))] = 10,
) -> None:
    """Print a link that signs one person in to the board. It works once."""
    from adapters.web.sessions import make_link
    from bot.desk import Desk
    from bot.region.loader import load_region
    from bot.region.spelling import unknown
    from storage import Store

    if url and not re.fullmatch(r"https?://[^\s/?#]+[^\s?#]*", url):
        raise UserError(say("board.cli_bad_url"))
    region = load_region(region_file)
    people = {each.id.lower(): each for each in region.people}
    if person.lower() not in people:
        raise UserError(say("board.cli_unknown", cause=unknown("person", person.lower(), people)))

    holder, now, life = people[person.lower()], datetime.now(UTC), timedelta(minutes=minutes)
    with Store.open(db, create=False) as store:
        made = make_link(Desk(store, region), now, holder.id, life, url)
    typer.echo(made)
    until = f"{(now + life).astimezone(region.timezone):%H:%M}"
    typer.echo(say("board.cli_done", person=holder, until=until), err=True)
