from typing import Annotated

import typer

from adapters.cli.options import DEFAULT_DB, DbOption, RegionOption
from prompts import say


def serve(
    region_file: RegionOption,
    db: DbOption = DEFAULT_DB,
    host: Annotated[str, typer.Option(help=say("operator.serve_host"))] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help=say("operator.serve_port"))] = 8000,
) -> None:
    from adapters.service.start import start

    start(region_file, db, host, port)
