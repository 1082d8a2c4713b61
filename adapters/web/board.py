"""The board's routes. Every address in a page is relative, so a proxy may put them under any path."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from importlib.resources import files
from pathlib import PurePath
from typing import Annotated

from fastapi import APIRouter, Depends, Form, HTTPException, Query, Request, Response
from fastapi.responses import HTMLResponse, JSONResponse, StreamingResponse

from adapters.web import commands
from adapters.web.camera import Camera, glance
from adapters.web.door import Door
from adapters.web.feed import Feed, Viewer, viewer_of
from adapters.web.guard import GuardedRoute
from adapters.web.host import Host, T
from adapters.web.pages import Sections, draw, render
from bot.board import patients
from bot.board.lens import Wish
from bot.ledger.patients import Status
from bot.turn import Turn

_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_LAST_MINUTE = 10**9  # In the 39th century.


async def _wish(incident: int | None = None, hospital: bool = False) -> Wish:
    return Wish(incident, hospital)


Wished = Annotated[Wish, Depends(_wish)]


class Board:
    """Mount `router`, and keep `feed.run` running. The demo has a `page` with `more` sections."""

    def __init__(
        self, host: Host, *, cookie: str = "mcibot", page: str = "board", more: Callable[[], Sections] = dict
    ) -> None:
        self._camera = Camera(host)
        self.feed = Feed(host, self._camera, more)
        self.door = Door(host, cookie)
        self._host = host
        self._page = page
        self._more = more
        # Read once, so that an upgrade on disk cannot put new scripts on an old process's pages.
        self._files = {file.name: file.read_bytes() for file in (files(__package__) / "static").iterdir()}

        self.router = router = APIRouter(route_class=GuardedRoute)
        self.door.add_routes(router)
        router.add_api_route("/", self._board, methods=["GET", "HEAD"])
        router.add_api_route("/events", self._events)
        router.add_api_route("/past", self._past)
        router.add_api_route("/patients", self._patients)
        router.add_api_route("/patients/{id}", self._patient)
        router.add_api_route("/command", self._command, methods=["POST"])
        router.add_api_route("/static/{name}", self._static)

    async def _board(self, request: Request, wish: Wished) -> Response:
        try:
            viewer = await self._viewer(request, wish)
        except HTTPException:
            return HTMLResponse(render("door", root="", state="signed_out"), 401)
        picture = await self._host.run(partial(self._camera.present, lens=viewer.lens))
        page = render(
            self._page,
            root="",
            sections=draw(picture) | viewer.draw() | self._more(),
            hospital=viewer.lens.hospital,
            region=picture.region,
            token=self.door.form_token(request),
        )
        return HTMLResponse(page)

    async def _events(self, request: Request, wish: Wished) -> Response:
        session = await self.door.require(request)
        return StreamingResponse(
            self.feed.stream(session.digest, wish),
            media_type="text/event-stream",
            headers={"X-Accel-Buffering": "no"},  # Or nginx would hold the events back.
        )

    async def _past(
        self, request: Request, wish: Wished, minute: Annotated[int, Query(ge=0, le=_LAST_MINUTE)]
    ) -> Response:
        viewer = await self._viewer(request, wish)
        end_of_minute = datetime.fromtimestamp(minute * 60, UTC) + timedelta(minutes=1, microseconds=-1)
        return JSONResponse(draw(await self._camera.past(viewer.lens, end_of_minute)))

    async def _patients(
        self, request: Request, wish: Wished, find: str = "", place: Status | None = None, trouble: str = ""
    ) -> Response:
        lens = (await self._viewer(request, wish)).lens
        if trouble:
            found, when = await self._look(lambda turn: patients.in_trouble(turn, lens, trouble))
        else:
            found, when = await self._look(lambda turn: patients.search(turn, lens, find, place))
        return HTMLResponse(render("found", found=found, find=find, place=place, **when))

    async def _patient(self, request: Request, wish: Wished, id: int) -> Response:
        lens = (await self._viewer(request, wish)).lens
        history, when = await self._look(lambda turn: patients.history(turn, lens, id))
        return HTMLResponse(render("patient", history=history, **when), 200 if history else 404)

    async def _command(
        self,
        request: Request,
        key: Annotated[str, Form(pattern=r"^[\w-]{8,64}$")],
        text: Annotated[list[str] | None, Form()] = None,  # A form of several fields makes one line.
        button: Annotated[str | None, Form()] = None,
    ) -> Response:
        session = await self.door.require(request)
        result = await commands.carry_out(self._host, session, key, button or " ".join(text or ()), button)
        return HTMLResponse(render("answer", answers=result.answers, repeated=result.repeated))

    async def _static(self, name: str) -> Response:
        if name not in self._files:
            raise HTTPException(404)
        return Response(self._files[name], media_type=_TYPES[PurePath(name).suffix])

    async def _look(self, at: Callable[[Turn], T]) -> tuple[T, dict[str, object]]:
        """What was seen, and what a template needs to tell the time."""
        return await self._host.run(
            lambda desk, now: (at(glance(desk, now)), {"now": now, "zone": desk.region.timezone})
        )

    async def _viewer(self, request: Request, wish: Wish) -> Viewer:
        session = await self.door.require(request)
        viewer = await self._host.run(partial(viewer_of, digest=session.digest, wish=wish))
        if viewer is None:
            raise HTTPException(401)
        return viewer
