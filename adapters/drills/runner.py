"""Runs a drill against the wall clock, until it closes or someone presses Ctrl-C."""

import asyncio
import signal
from collections.abc import Callable
from datetime import timedelta
from math import inf
from time import monotonic

from rich.live import Live

from adapters.channels.settings import Settings
from adapters.drills.display import Display
from adapters.drills.drill import Drill
from adapters.drills.stage import Happening

_BEAT = 0.1  # Seconds.
_STRIDE = timedelta(minutes=1)  # The most that one beat plays, so that the display and Ctrl-C keep up.


async def run_alone(drill: Drill, display: Display, speed: float) -> bool:
    """False if it was stopped early."""
    return await _run(drill, display, speed, lambda _: None)


async def run_with_players(
    drill: Drill, display: Display, speed: float, settings: Settings, host: str, port: int
) -> bool:
    from adapters.drills.phones import Phones  # The web framework is slow to import.

    phones = Phones(drill.stage, settings)
    async with phones.connected(host, port):
        finished = await _run(drill, display, speed, phones.pass_on)
        await phones.finish_sending()
    display.show(drill.news())
    return finished


async def _run(
    drill: Drill, display: Display, speed: float, pass_on: Callable[[list[Happening]], None]
) -> bool:
    def share_news() -> None:
        news = drill.news()
        display.show(news)
        pass_on(news)

    loop, stop = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, stop.set)
    stage, began = drill.stage, monotonic()
    with Live(console=display.console, auto_refresh=False, transient=True) as live:
        while not (drill.over or stop.is_set()):
            due = stage.now + _STRIDE
            if speed != inf:
                due = min(due, stage.start + timedelta(seconds=(monotonic() - began) * speed))
            behind = due == stage.now + _STRIDE
            drill.run_until(due)
            share_news()
            live.update(display.progress(), refresh=True)
            await asyncio.sleep(0 if behind else _BEAT)
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.remove_signal_handler(number)

    finished = drill.over
    drill.end()  # Players are told, and no later `serve` can find it open and start polling.
    share_news()
    return finished
