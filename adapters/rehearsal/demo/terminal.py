"""Connects the drill to a keyboard, or to lines that are piped in."""

import asyncio
import sys
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.patch_stdout import patch_stdout
from rich.console import Console

from adapters.rehearsal.demo.drill import Drill
from adapters.rehearsal.demo.guide import Hint
from adapters.rehearsal.demo.hospitals import DRIVE_TIME
from adapters.rehearsal.demo.screen import Screen
from bot.files import decode
from bot.region.loader import example_region_path, load_region
from prompts import say

_BEAT = timedelta(seconds=0.25)
_TYPING_TIME = timedelta(seconds=1)
_UNWRAPPED = 10_000  # Columns, so that a program reading the output finds each message on one line.


def run_demo(port: int) -> None:
    region = load_region(example_region_path())
    screen = Screen(Console(width=None if sys.stdout.isatty() else _UNWRAPPED), region)
    drill = Drill(region, screen, datetime.now(UTC))
    screen.note(say("demo.welcome"))
    drill.open()
    if sys.stdin.isatty():
        with suppress(EOFError, KeyboardInterrupt):
            asyncio.run(_converse(drill, screen, port))
    else:
        _play(drill, decode(sys.stdin.buffer.read(), Path(say("demo.standard_input"))))
    screen.note(say("demo.goodbye"))


async def _converse(drill: Drill, screen: Screen, port: int) -> None:
    # The web framework is slow to import, and piped lines need no board.
    from adapters.rehearsal.demo.browser import Browser
    from adapters.service.web import claim_port

    with claim_port("127.0.0.1", port) as listener:
        async with Browser(drill, listener).serving() as link:
            screen.link(say("demo.board"), link)
            await Keyboard(drill, screen).run()


def _play(drill: Drill, script: str) -> None:
    for line in script.split("\n"):
        drill.type(line)
        if drill.over:
            return
        drill.run_for(_TYPING_TIME)
    drill.run_for(DRIVE_TIME)  # Those still on the road arrive.


class Keyboard:
    def __init__(self, drill: Drill, screen: Screen) -> None:
        self._drill = drill
        self._screen = screen
        self._hint = Hint("")
        keys = KeyBindings()
        keys.add("tab")(self._take_hint)
        self._session: PromptSession[str] = PromptSession(
            [("bold", f"\n{say('demo.prompt')} ")],
            placeholder=lambda: [("ansibrightblack", self._hint.line)],
            bottom_toolbar=lambda: say("demo.toolbar", line=self._hint.line),
            key_bindings=keys,
            erase_when_done=True,  # The screen shows the line again, under its sender's name.
        )

    async def run(self) -> None:
        with patch_stdout(raw=True):
            self._guide()
            clock = asyncio.create_task(self._keep_time())
            try:
                while not self._drill.over:
                    self._drill.type(await self._session.prompt_async())
                    self._guide()
            finally:
                clock.cancel()

    async def _keep_time(self) -> None:
        while True:
            await asyncio.sleep(_BEAT.total_seconds())
            self._drill.run_for(_BEAT)
            self._guide()

    def _guide(self) -> None:
        if (hint := self._drill.hint) != self._hint:
            self._hint = hint
            self._screen.hint(hint)

    def _take_hint(self, event: KeyPressEvent) -> None:
        if self._hint.line.startswith(event.current_buffer.text):
            event.current_buffer.text = self._hint.line
            event.current_buffer.cursor_position = len(self._hint.line)
