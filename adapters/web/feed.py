"""Keeps open boards up to date. However many there are, each different picture is taken and drawn once."""

import asyncio
import json
import logging
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from adapters.web import sessions
from adapters.web.camera import Camera, glance
from adapters.web.host import Host
from adapters.web.pages import Sections, draw, render
from bot import sign_in
from bot.board.attention import OwnQuestion, own_questions
from bot.board.lens import Lens, Wish, lens_for
from bot.desk import Desk
from bot.region.model import Person
from storage import StorageError

log = logging.getLogger(__name__)

# Looking, not being told, also finds what other processes write, and caps the cost under any load.
_PAUSE = 0.4  # seconds
_AGES_CHANGE = 5  # Seconds between pictures when only the clock moves.
_BEAT = 2  # Seconds after which a browser is told that nothing has changed.


@dataclass(frozen=True, slots=True)
class Viewer:
    """What one session may see, and what is its alone."""

    person: Person
    lens: Lens
    questions: list[OwnQuestion]
    commands_go_to: str | None  # The incident's name, if it is not the one on show.

    def draw(self) -> Sections:
        return {name: render(f"sections/{name}", viewer=self) for name in ("who", "yours")}


@dataclass(eq=False)
class _Browser:
    digest: str
    wish: Wish
    viewer: Viewer | None = None
    own: Sections = field(default_factory=dict)
    frame: Sections | None = None  # Only the newest, so a slow browser queues nothing. None: signed out.
    woken: asyncio.Event = field(default_factory=asyncio.Event)

    def show(self, viewer: Viewer, shared: Sections) -> None:
        if viewer != self.viewer:
            self.viewer, self.own = viewer, viewer.draw()
        self.frame = shared | self.own
        self.woken.set()

    def sign_out(self) -> None:
        self.frame = None
        self.woken.set()


def viewer_of(desk: Desk, now: datetime, digest: str, wish: Wish) -> Viewer | None:
    ledger = desk.ledger
    session = sign_in.session(ledger, desk.region, digest, now)
    if session is None:
        return None
    lens, person = lens_for(ledger, session, wish, now), session.person
    chosen = ledger.open.get(ledger.people.chosen.get(person.id, 0))
    elsewhere = chosen.name if chosen and chosen.id != lens.incident and chosen.id in lens.incidents else None
    return Viewer(person, lens, own_questions(glance(desk, now), person.id), elsewhere)


class Feed:
    def __init__(self, host: Host, camera: Camera, more: Callable[[], Sections]) -> None:
        self._host = host
        self._camera = camera
        self._more = more
        self._browsers: set[_Browser] = set()
        self._drawn: dict[Lens, Sections] = {}
        self._stamp: object = None
        self._closed = False

    async def run(self) -> None:
        """Until `close`. After a failed round browsers hear nothing, and so say that they are not live."""
        while not self._closed:
            with suppress(StorageError):  # The host has logged it.
                await self._round()
            await asyncio.sleep(_PAUSE)

    def close(self) -> None:
        """Ends the streams, which would otherwise hold up the server's stop."""
        self._closed = True
        for browser in self._browsers:
            browser.woken.set()

    async def stream(self, digest: str, wish: Wish) -> AsyncIterator[str]:
        """Server-sent events, each holding the sections that have changed."""
        browser, sent = _Browser(digest, wish), Sections()
        clock = asyncio.get_running_loop().time
        spoke_at = clock()
        self._browsers.add(browser)
        try:
            while not self._closed:
                await browser.woken.wait()
                browser.woken.clear()
                if self._closed:
                    return
                if browser.frame is None:
                    yield "event: signed-out\ndata: {}\n\n"
                    return
                changed = {name: html for name, html in browser.frame.items() if sent.get(name) != html}
                if changed or clock() - spoke_at >= _BEAT:
                    sent, spoke_at = browser.frame, clock()
                    yield f"data: {json.dumps(changed)}\n\n"
        finally:
            self._browsers.discard(browser)

    async def _round(self) -> None:
        browsers = list(self._browsers)
        if not browsers:
            await self._host.run(sessions.end_lapsed)
            return
        stamp, viewers = await self._host.run(partial(_survey, browsers=browsers))
        audiences: dict[Lens, list[tuple[_Browser, Viewer]]] = {}
        for browser, viewer in zip(browsers, viewers, strict=True):
            if viewer:
                audiences.setdefault(viewer.lens, []).append((browser, viewer))
            else:
                browser.sign_out()

        still_good = self._drawn if stamp == self._stamp else {}
        drawn, more = {}, self._more()
        # One audience at a time, so that messages are handled in between.
        for lens, audience in audiences.items():
            drawn[lens] = still_good[lens] if lens in still_good else await self._draw(lens)
            if drawn[lens]:
                for browser, viewer in audience:
                    browser.show(viewer, drawn[lens] | more)
        self._stamp, self._drawn = stamp, drawn

    async def _draw(self, lens: Lens) -> Sections:
        """Empty after a fault, which must not darken the other views."""
        try:
            return draw(await self._host.run(partial(self._camera.present, lens=lens)))
        except StorageError:
            raise
        except Exception:
            log.exception("A view of the board could not be drawn")
            return {}


def _survey(desk: Desk, now: datetime, browsers: list[_Browser]) -> tuple[object, list[Viewer | None]]:
    """Something that changes whenever a picture may have, and who is looking."""
    with desk.store.read() as transaction:
        head = transaction.head
    desk.refresh()
    sessions.end_lapsed(desk, now)
    stamp = head.generation, head.last_event, head.last_outgoing, desk.region, now.timestamp() // _AGES_CHANGE
    return stamp, [viewer_of(desk, now, browser.digest, browser.wish) for browser in browsers]
