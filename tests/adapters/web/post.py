"""A command post: a real board on loopback, over a desk whose clock moves only when it is told to."""

import asyncio
import re
from datetime import UTC, datetime, timedelta
from functools import partial

from fastapi import FastAPI

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import find_speaker
from adapters.service.web import WebServer, claim_port
from adapters.web import sessions
from adapters.web.board import Board
from storage import StorageError
from tests.scene import HOSPITALS, Heard, example_region


class Post:
    def __init__(self):
        self.rehearsal = Rehearsal(example_region())
        self.rehearsal.advance(datetime(2026, 3, 2, 22, tzinfo=UTC))  # 14:00 in the region.
        self.desk = self.rehearsal.desk
        self.port = 0
        self.database_down = False

    async def run(self, job):
        if self.database_down:
            raise StorageError("The database is down.")
        return job(self.desk, self.rehearsal.now)

    async def submit(self, message):
        return self.desk.receive([message], self.rehearsal.now)

    async def start(self):
        """Again after `stop`, on the same port."""
        listener = claim_port("127.0.0.1", self.port)
        self.port = listener.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        await self.run(partial(sessions.announce, url=self.url))
        self.board, app = Board(self), FastAPI()
        app.include_router(self.board.router)
        self.server = WebServer(app)
        self.serving = asyncio.gather(self.server.serve([listener]), self.board.feed.run())

    async def stop(self):
        self.board.feed.close()
        self.server.should_exit = True
        await self.serving

    def open(self, declaration="mci Rice Ave, train derailment, 20 patients", silent=()):
        self.say("medcomm", declaration)
        for hospital in HOSPITALS:
            if hospital not in silent:
                self.say(hospital, "3 6 8")

    def say(self, who, *lines):
        speaker = find_speaker(who, self.rehearsal.region)
        return Heard(sent.message for line in lines for sent in self.rehearsal.speak(speaker, line))

    def wait(self, **duration):
        self.rehearsal.advance(self.rehearsal.now + timedelta(**duration))

    def link(self, who):
        return re.search(r"http://\S+", self.say(who, "board")[who])[0]

    def patient(self, tag):
        return next(patient for patient in self.desk.ledger.patients.values() if patient.tag == tag)
