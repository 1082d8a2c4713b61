import sys
from contextlib import suppress
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from adapters.cli.options import DEFAULT_DB, DbOption, RegionOption
from bot.errors import UserError
from prompts import say

if TYPE_CHECKING:
    from storage import Store


def purge(
    region_file: RegionOption,
    before: Annotated[
        datetime, typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=say("operator.purge_before"))
    ],
    db: DbOption = DEFAULT_DB,
    yes: Annotated[bool, typer.Option("--yes", help=say("operator.purge_yes"))] = False,
) -> None:
    from bot.desk import Desk
    from bot.desk.purge import carry_out, plan_purge
    from bot.region.loader import load_region
    from storage import Store

    if not 2000 <= before.year < 3000:
        raise UserError(say("operator.purge_bad_year", year=before.year))
    region = load_region(region_file)
    with Store.open(db, create=False) as store:
        desk = Desk(store, region)
        plan = plan_purge(desk, before.replace(tzinfo=region.timezone), datetime.now(UTC))
        typer.echo(say("operator.purge_plan", plan=plan, zone=region.timezone, database=store.name))
        if not any(plan.amount):
            if yes:
                _scrub(store)  # An earlier purge may not have managed to.
            return
        if desk.ledger.open_incidents():
            typer.echo(say("operator.purge_while_open"))
        if not yes and not (sys.stdin.isatty() and typer.confirm(say("operator.purge_confirm"))):
            typer.echo(say("operator.purge_not_done"))
            return
        carry_out(desk, plan, datetime.now(UTC))
        typer.echo(say("operator.purge_done"))
        _scrub(store)


def _scrub(store: "Store") -> None:
    from storage import StorageError

    with suppress(StorageError):
        if store.scrub():
            return
    raise UserError(say("operator.purge_not_scrubbed", database=store.name))
