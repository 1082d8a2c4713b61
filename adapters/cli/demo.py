from typing import Annotated

import typer

from prompts import say


def demo(port: Annotated[int, typer.Option(min=0, max=65535, help=say("demo.port"))] = 0) -> None:
    from adapters.rehearsal.demo.terminal import run_demo

    run_demo(port)
