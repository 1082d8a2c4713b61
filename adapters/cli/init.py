from pathlib import Path
from typing import Annotated

import typer

from bot.errors import UserError
from bot.region.shipped import built_in_plans
from prompts import say


def init(
    folder: Annotated[Path, typer.Argument(help=say("cli.init_folder"))] = Path(),
    plan: Annotated[
        str, typer.Option(metavar="NAME", help=say("cli.init_plan", plans=built_in_plans()))
    ] = "ventura",
) -> None:
    from bot.files import mistake, write_whole
    from bot.region.loader import load_plan
    from bot.region.model import Timers
    from bot.region.roles import Role
    from bot.region.spelling import unknown

    plans = built_in_plans()
    if plan not in plans:
        raise UserError(f"--plan: {unknown('plan', plan, plans)}")
    levels = [level.name for level in load_plan(plans[plan]).levels]
    region, settings = folder / "region.toml", folder / ".env.example"
    files = {
        region: say("starter.region", plan=plan, plans=plans, levels=levels, roles=Role, timers=Timers()),
        settings: say("starter.settings"),
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        present = [path for path in files if path.exists()]
    except OSError as error:
        raise mistake(folder, say("cli.init_no_folder", reason=error.strerror)) from None
    if present:
        raise mistake(present[0], say("cli.init_exists"))
    for path, text in files.items():
        write_whole(path, f"{text}\n".encode())
    typer.echo(say("cli.init_done", region=region, settings=settings, folder=str(folder)))
