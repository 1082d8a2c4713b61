import time
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from adapters.cli.options import DEFAULT_DB, DbOption, RegionOption
from bot.errors import UserError
from prompts import say

if TYPE_CHECKING:
    from bot.desk import Desk
    from bot.region.model import Region


def doctor(
    region_file: RegionOption,
    db: DbOption = DEFAULT_DB,
    send_test: Annotated[bool, typer.Option("--send-test", help=say("operator.doctor_send_test"))] = False,
    answers: Annotated[bool, typer.Option("--answers", help=say("operator.doctor_answers"))] = False,
    wait: Annotated[int, typer.Option(min=0, metavar="SECONDS", help=say("operator.doctor_wait"))] = 120,
) -> None:
    from bot.desk import Desk
    from bot.region.loader import load_region
    from storage import Store

    region = load_region(region_file)
    if send_test or answers:
        with Store.open(db, create=False, read_only=not send_test) as store:
            desk = Desk(store, region)
            if send_test:
                _send_test(desk, wait)
            well = _list_answers(desk)
    else:
        well = _examine(region, db)
    if not well:
        raise typer.Exit(1)


def _examine(region: "Region", db: str) -> bool:
    import asyncio
    import logging

    from adapters.channels.settings import Settings
    from adapters.service.checkup import check_channels, check_database, check_roster

    logging.disable()  # The SDKs' own complaints may hold a token.
    settings = Settings()
    database, desk = check_database(db, region)
    with desk.store:
        channels = asyncio.run(check_channels(settings, desk))
    sections = {"region": check_roster(region, channels), "database": database, **channels}
    faults = sum(not finding.ok for findings in sections.values() for finding in findings)
    typer.echo(say("operator.doctor_report", sections=sections, faults=faults))
    return not faults


def _send_test(desk: "Desk", wait: int) -> None:
    if desk.store.lead():  # Then nobody is serving, and the test would go out at some later start.
        raise UserError(say("operator.doctor_not_serving", database=desk.store.name))
    if desk.ledger.open_incidents():
        raise UserError(say("operator.doctor_incident_open"))
    sent = desk.test_communications(datetime.now(UTC))
    typer.echo(say("operator.doctor_test_sent", count=len(sent), wait=wait))
    deadline = time.monotonic() + wait
    while time.monotonic() < deadline:
        test = desk.refresh().communications_test
        if test is None or test.answered.issuperset(test.asked):
            return
        time.sleep(0.5)


def _list_answers(desk: "Desk") -> bool:
    test = desk.refresh().communications_test
    if test is None:
        raise UserError(say("operator.doctor_never_tested"))
    answered = [id for id in test.asked if id in test.answered]
    silent = [id for id in test.asked if id not in test.answered]
    at = test.at.astimezone(desk.region.timezone)
    typer.echo(say("operator.doctor_test_result", at=at, answered=answered, silent=silent))
    return not silent
