"""Where the simulated people act. Each follows a script: a generator that yields how long to wait."""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import count
from random import Random

from adapters.drills.cast import Cast
from adapters.drills.casualties import Casualty, generate
from adapters.drills.scenario import Scenario
from adapters.rehearsal.rehearsal import Rehearsal, Sent
from adapters.rehearsal.transcript import Speaker
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.questions import Question
from bot.ledger.state import Ledger
from bot.messages import Kind, Outgoing
from bot.region.model import Person
from prompts import say

Script = Iterator[timedelta]

GLANCE = timedelta(seconds=20)  # How often a simulated person looks for something to do.


@dataclass(frozen=True, slots=True)
class Typed:
    at: datetime
    person: Person
    text: str


@dataclass(frozen=True, slots=True)
class Mishap:
    """Something that went wrong on purpose, for the debriefing."""

    at: datetime
    kind: str
    text: str


Happening = Typed | Sent | Mishap


class Stage:
    def __init__(self, scenario: Scenario, cast: Cast, seed: int, start: datetime) -> None:
        self.scenario = scenario
        self.cast = cast
        self.random = Random(seed)
        self.start = start.astimezone(UTC)
        self.casualties = generate(scenario, cast.hospitals, self.random)
        self.rehearsal = Rehearsal(cast.region)
        self.rehearsal.advance(self.start)
        self.happenings: list[Happening] = []
        self.mishaps: list[Mishap] = []
        self.diverting: set[str] = set()
        self._agenda: list[tuple[datetime, int, Script]] = []
        self._order = count()
        self._wearers: dict[str, list[Casualty]] = {}
        for casualty in self.casualties:
            self._wearers.setdefault(casualty.tag, []).append(casualty)

    @property
    def now(self) -> datetime:
        return self.rehearsal.now

    @property
    def elapsed(self) -> timedelta:
        return self.now - self.start

    @property
    def ledger(self) -> Ledger:
        return self.rehearsal.desk.ledger

    @property
    def incident(self) -> Incident:
        return self.ledger.incidents[1]

    @property
    def patients(self) -> list[Patient]:
        return list(self.incident.roll.all.values())

    def begin(self, script: Script, after: timedelta = timedelta()) -> None:
        heapq.heappush(self._agenda, (self.now + max(after, timedelta()), next(self._order), script))

    def run(self, until: datetime, going: Callable[[], bool]) -> None:
        while going() and self._agenda and self._agenda[0][0] <= until:
            due, _, script = heapq.heappop(self._agenda)
            self.happenings += self.rehearsal.advance(due)
            if (wait := next(script, None)) is not None:
                self.begin(script, wait)
        if going():
            self.happenings += self.rehearsal.advance(until)

    def seconds(self, least: int, most: int) -> timedelta:
        return timedelta(seconds=self.random.randint(least, most))

    def is_player(self, person: Person) -> bool:
        return person in self.cast.players

    def act(self, person: Person, deed: str, **facts: object) -> None:
        """A simulated person types the deed. A player is told what they see, and types for themselves."""
        if self.is_player(person):
            self.cue(person, say(f"cue.{deed}", **facts))
        else:
            self.type(person, say(f"simulated.{deed}", **facts))

    def cue(self, player: Person, text: str) -> None:
        marked = say("turn.marked", drill=True, name=None, text=text)
        self.happenings.append(
            Sent(self.now, None, Outgoing(player.id, player.addresses, Kind.NOTICE, marked))
        )

    def type(self, person: Person, text: str) -> None:
        self.happenings.append(Typed(self.now, person, text))
        self.happenings += self.rehearsal.speak(Speaker(person.id, person.addresses[0]), text)

    def questions(self, person: Person) -> list[Question]:
        return self.ledger.questions.put_to(person.id)

    def answer(self, person: Person, question: Question, label: str | None = None) -> None:
        """With the number of the option that has this label, or else of the first."""
        labels = [option.label for option in question.options]
        place = labels.index(label) if label in labels else 0
        if asked := self.ledger.questions.open.get(question.id):
            self.type(person, str(asked.first_numbers[person.id] + place))

    def mishap(self, kind: str, **facts: object) -> None:
        mishap = Mishap(self.now, kind, say(f"drill.mishap_{kind}", **facts))
        self.mishaps.append(mishap)
        self.happenings.append(mishap)

    def has_had(self, kind: str) -> bool:
        return any(mishap.kind == kind for mishap in self.mishaps)

    def casualty(self, patient: Patient) -> Casualty | None:
        """None for a patient whom a player made up or mistyped."""
        wearers = self._wearers.get(patient.tag, [])
        return wearers[patient.twin] if patient.twin < len(wearers) else None

    def call(self, patient: Patient) -> str:
        """What to type for this patient, so that a twin is not asked about."""
        shared = not patient.twin and len(self.incident.roll.find(patient.tag)) > 1
        return f"{patient.tag}-A" if shared else patient.label
