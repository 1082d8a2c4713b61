import os
import sys
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.errors import UserError
from prompts import say

if TYPE_CHECKING:
    from adapters.drills.stage import Stage

_WATCHED_SPEED = 120


def drill(
    scenario: Annotated[str | None, typer.Argument(help=say("drill.scenario"))] = None,
    region_file: Annotated[
        Path | None, typer.Option("--region", metavar="FILE", help=say("drill.region"))
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help=say("drill.seed"))] = 1,
    speed: Annotated[str | None, typer.Option(metavar="N|max", help=say("drill.speed"))] = None,
    players: Annotated[
        list[str] | None, typer.Option("--player", metavar="ID", help=say("drill.player"))
    ] = None,
    db: Annotated[str | None, typer.Option(metavar="URL", help=say("drill.db"))] = None,
    packet: Annotated[Path | None, typer.Option(metavar="PATH", help=say("drill.packet"))] = None,
    traffic: Annotated[bool, typer.Option("--traffic", help=say("drill.traffic"))] = False,
    host: Annotated[str, typer.Option(help=say("drill.host"))] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help=say("drill.port"))] = 8001,
) -> None:
    import asyncio
    from datetime import UTC, datetime

    from adapters.drills.cast import choose_cast
    from adapters.drills.display import Display
    from adapters.drills.drill import Drill
    from adapters.drills.runner import run_alone, run_with_players
    from adapters.drills.scenario import find_scenario
    from adapters.drills.settings import drill_settings
    from adapters.service.logs import start_logging
    from bot.region.loader import load_region
    from bot.region.shipped import example_region_path

    if scenario is None:
        _list_scenarios()
        return
    if players and not region_file:
        raise UserError(say("drill.players_need_region"))
    # Whatever can be wrong is found before anybody's phone rings.
    chosen, rate = find_scenario(scenario), _rate(speed, with_players=bool(players))
    region = load_region(region_file or example_region_path())
    cast = choose_cast(region, chosen, players or ())
    settings = drill_settings(cast.players) if players else None
    _check_destinations(db, packet)

    exercise = Drill(chosen, cast, seed, datetime.now(UTC).replace(microsecond=0))
    display = Display(exercise.stage, traffic=traffic)
    display.introduce(region, seed)
    if settings:
        start_logging(settings.secrets())
        finished = asyncio.run(run_with_players(exercise, display, rate, settings, host, port))
    else:
        finished = asyncio.run(run_alone(exercise, display, rate))
    display.debrief(stopped=not finished)
    _keep(exercise.stage, db, packet)


def _list_scenarios() -> None:
    from adapters.drills.scenario import scenarios

    for key, scenario in scenarios().items():
        typer.echo(say("drill.listed", key=key, scenario=scenario))
    typer.echo(say("drill.how"))


def _rate(speed: str | None, *, with_players: bool) -> float:
    if speed is None:
        return 1 if with_players else _WATCHED_SPEED if sys.stdout.isatty() else inf
    if speed.lower() == "max":
        if with_players:
            raise UserError(say("drill.max_with_players"))
        return inf
    with suppress(ValueError):
        if 0.1 <= (rate := float(speed.removesuffix("x"))) <= 10_000:
            return rate
    raise UserError(say("drill.bad_speed", given=speed))


def _check_destinations(db: str | None, packet: Path | None) -> None:
    from bot.files import mistake
    from storage import Store

    if packet and (packet.suffix.lower() != ".pdf" or not packet.parent.is_dir()):
        raise mistake(packet, say("drill.bad_packet"))
    # Found only at the end, this would lose the record of the whole exercise.
    if packet and (packet.is_dir() or not os.access(packet.parent, os.W_OK)):
        raise mistake(packet, say("drill.packet_unwritable"))
    if db:
        with Store.open(db) as store:
            if not store.is_empty():
                raise UserError(say("drill.not_empty", db=store.name))


def _keep(stage: "Stage", db: str | None, packet: Path | None) -> None:
    from adapters.cli.export import hand_over
    from adapters.exports.case import open_case, read_entries
    from adapters.exports.pdf import packet_pdf
    from storage import Store
    from storage.copy import copy

    source = stage.rehearsal.desk.store
    if db:
        with Store.open(db) as store:
            copy(source, store)
            typer.echo(say("drill.kept", db=store.name))
    if packet:
        case = open_case(read_entries(source), stage.cast.region, stage.incident.id, stage.now)
        hand_over(packet_pdf(case), packet)
    typer.echo(say("drill.wrote", path=packet) if packet else say("drill.hint"))
