"""An hour in which everyone shares one SMS number: the real desk and courier, on a simulated clock."""

import heapq
import re
from collections import Counter
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import count
from random import Random

from benchmarks.county import Casualty, County, Text
from benchmarks.history import AMPLE, incoming
from benchmarks.serving import scratch
from benchmarks.table import require
from bot.courier import Books, Courier, Trip, gsm
from bot.courier.letter import Letter
from bot.desk import Desk, fold
from bot.ledger.patients import Status
from bot.messages import Kind, Priority
from storage import Store

HOUR = 3600

_START = datetime(2026, 4, 15, 18, 50, tzinfo=UTC)
_TAG = re.compile(r"\b[0-9]{6}\b")
_TO_SEND = (30, 240)  # Seconds from a tag to its `send`, for the half who are not sent in the same line.
_TO_ARRIVE = (8 * 60, 16 * 60)
_TO_ANSWER = (20, 100)  # A poll.
_AFTERWARDS = 4 * HOUR  # For the last of the outbox.


class FirstInFirstOut(Courier):
    """The same pacing and joining of texts, with nothing more urgent than anything else."""

    def add(self, letter: Letter, now: float) -> None:
        letter.outgoing = replace(letter.outgoing, priority=Priority.ROUTINE)
        super().add(letter, now)


@dataclass(frozen=True, slots=True)
class Result:
    immediate_waits: list[float]  # Seconds from the line that names a hospital to its notice leaving.
    segments_per_patient: float  # In the messages that name one.
    with_overhead: float  # And in everything else but polls and summaries.


def play(patients: int, hospitals: int, policy: type[Courier], seed: int) -> Result:
    with scratch() as folder, Store.open() as store:
        county = County(hospitals, control=2, seed=seed)
        desk = Desk(store, county.write(folder / "region.toml"))
        return _Hour(desk, county, policy(["sms", "voice"], segments_per_second=1), Random(seed)).play(
            patients
        )


class _Hour:
    def __init__(self, desk: Desk, county: County, courier: Courier, random: Random) -> None:
        self._desk = desk
        self._county = county
        self._courier = courier
        self._books = Books(courier)
        self._random = random
        self._script: list[tuple[float, int, Text]] = []
        self._order = count()
        self._now = 0.0
        self._told_at: dict[str, float] = {}  # By tag.
        self._segments = Counter[bool]()  # By whether the message names a patient.

    def play(self, patients: int) -> Result:
        self._plan(0, self._county.declaration("Finish line", patients))
        sent_at = {casualty: self._plan_trip(casualty) for casualty in self._county.casualties(patients)}
        while self._script or self._courier.waiting:
            require(self._now < HOUR + _AFTERWARDS, "The outbox never emptied")
            self._step()

        stored = fold(self._desk.store).patients.values()
        require(sum(p.status is Status.ARRIVED for p in stored) == patients, "Not every patient arrived")
        require(len(self._told_at) == patients, "Not every patient's hospital was told")
        waits = [self._told_at[each.tag] - time for each, time in sent_at.items() if each.category == "I"]
        return Result(waits, self._segments[True] / patients, self._segments.total() / patients)

    def _plan(self, time: float, text: Text) -> None:
        heapq.heappush(self._script, (time, next(self._order), text))

    def _plan_trip(self, casualty: Casualty) -> float:
        """Returns when its hospital is named."""
        random = self._random
        sent_at = random.uniform(0, HOUR) + _TO_SEND[1]
        if random.random() < 0.5:
            self._plan(sent_at, casualty.tagged_and_sent())
        else:
            self._plan(sent_at - random.uniform(*_TO_SEND), casualty.tagged())
            self._plan(sent_at, casualty.sent())
        self._plan(sent_at + random.uniform(*_TO_ARRIVE), casualty.arrived())
        return sent_at

    def _step(self) -> None:
        desk, books, time = self._desk, self._books, _START + timedelta(seconds=self._now)
        news = []
        while self._script and self._script[0][0] <= self._now:
            news += desk.receive([incoming(heapq.heappop(self._script)[2], time)], time)
        if (deadline := desk.next_deadline()) and deadline <= time:
            news += desk.tick(time)
        if news:
            books.collect()
            books.absorb(books.exchange(desk, time), self._now)
        for trip in self._courier.dispatch(self._now):
            self._observe(trip)
            self._courier.finish(trip, None, self._now)
        next_line = self._script[0][0] if self._script else self._now + 1
        self._now = min(self._now + 1, self._courier.next_try, next_line)

    def _observe(self, trip: Trip) -> None:
        if trip.parcel.address.channel != "sms" or not trip.last_part:
            return
        for outgoing in (letter.outgoing for letter in trip.letters):
            if outgoing.kind is Kind.NOTICE:
                for id in outgoing.patients:
                    self._told_at.setdefault(self._desk.ledger.patients[id].tag, self._now)
            if outgoing.kind is Kind.POLL and self._now < HOUR:
                site = next(each for each in self._county.hospitals if each.code == outgoing.to)
                self._plan(self._now + self._random.uniform(*_TO_ANSWER), site.report(AMPLE))
            if outgoing.kind not in (Kind.POLL, Kind.SUMMARY):
                self._segments[bool(_TAG.search(outgoing.text))] += gsm.segments(gsm.to_gsm(outgoing.text))
