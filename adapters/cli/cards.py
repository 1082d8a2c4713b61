from typing import Annotated

import typer

from adapters.cli.export import OutOption, check_out, hand_over
from adapters.cli.options import RegionOption
from bot.region.roles import Role
from prompts import say


def cards(
    region_file: RegionOption,
    roles: Annotated[
        list[Role] | None,
        typer.Option("--role", case_sensitive=False, metavar="ROLE", help=say("cli.cards_role")),
    ] = None,
    out: OutOption = None,
) -> None:
    from adapters.exports.pdf import cards_pdf
    from bot.region.loader import load_region

    region = load_region(region_file)
    check_out(out, region_file, binary=True)
    hand_over(cards_pdf(region, roles or Role), out)
