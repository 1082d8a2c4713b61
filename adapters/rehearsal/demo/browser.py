"""Serves the drill's board on loopback, with simulated phones beside it."""

import asyncio
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from datetime import datetime, timedelta
from functools import partial
from typing import Annotated

from fastapi import FastAPI, Form, HTTPException, Request, Response

from adapters.rehearsal.demo.drill import Drill
from adapters.rehearsal.demo.phones import NURSE, OWNERS, USER
from adapters.service.web import WebServer
from adapters.web import sessions
from adapters.web.board import Board
from adapters.web.host import T
from adapters.web.pages import Sections, render
from bot.desk import Desk
from bot.messages import Incoming, Outgoing

_LINK_LIFE = timedelta(days=1)  # The drill's clock skips ahead.
_SKIP = "wait 10"


class Browser:
    """The board's host. The drill lives in the event loop, so its jobs need no thread."""

    def __init__(self, drill: Drill, listener: socket.socket) -> None:
        self._drill = drill
        self._listener = listener
        host, port = listener.getsockname()
        self._url = f"http://{host}:{port}"
        # Cookies ignore ports, and this one must not replace that of a real board on this computer.
        self._board = Board(self, cookie=f"mcibot_demo_{port}", page="demo", more=self._draw_phones)
        self._board.router.add_api_route("/phones/{owner}", self._text, methods=["POST"])
        self._board.router.add_api_route("/skip", self._skip, methods=["POST"])

    async def run(self, job: Callable[[Desk, datetime], T]) -> T:
        return job(self._drill.rehearsal.desk, self._drill.rehearsal.now)

    async def submit(self, message: Incoming) -> list[Outgoing]:
        return self._drill.take(message)

    @asynccontextmanager
    async def serving(self) -> AsyncIterator[str]:
        """Gives the link that signs the user in."""
        await self.run(partial(sessions.announce, url=self._url))
        app = FastAPI(openapi_url=None)
        app.include_router(self._board.router)
        server = WebServer(app)
        tasks = [
            asyncio.create_task(work) for work in (server.serve([self._listener]), self._board.feed.run())
        ]
        try:
            yield await self.run(partial(sessions.make_link, person=USER, life=_LINK_LIFE))
        finally:
            self._board.feed.close()
            server.should_exit = True
            await asyncio.gather(*tasks)

    async def _text(self, request: Request, owner: str, text: Annotated[str, Form()]) -> Response:
        await self._board.door.require(request)
        if owner not in OWNERS:
            raise HTTPException(404)
        # Whoever plays in the browser holds the nurse's phone too, and should get to use it.
        self._drill.hand_over(NURSE)
        self._drill.type(f"{owner}: {text}")
        return Response(status_code=204)

    async def _skip(self, request: Request) -> Response:
        await self._board.door.require(request)
        self._drill.type(_SKIP)
        return Response(status_code=204)

    def _draw_phones(self) -> Sections:
        drill = self._drill
        hint, zone = drill.hint, drill.rehearsal.region.timezone
        speaker, _, line = hint.line.rpartition(": ")
        sections = {"guide": render("sections/guide", step=hint.step)}
        for owner, texts in drill.phones.threads.items():
            suggested = line if owner == (speaker or USER) and line != _SKIP else ""
            sections[f"thread-{owner}"] = render("sections/thread", texts=texts, zone=zone, url=self._url)
            sections[f"suggested-{owner}"] = render("sections/suggested", line=suggested)
        return sections
