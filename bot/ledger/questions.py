"""Open questions, and the numbers by which each person answers them."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event

if TYPE_CHECKING:
    from bot.ledger.state import Ledger

# A number rests this long, so that a crossed answer cannot land on a new question.
REST = timedelta(minutes=10)


class Matter(StrEnum):
    """What a question is about, which decides what settles it."""

    CATEGORY = "category"
    SEX = "sex"
    AGE = "age"
    HOSPITAL = "hospital"
    UNIT = "unit"
    ETA = "eta"
    STEP = "step"
    DEPARTURE = "departed_at"
    APPROVAL = "approval"
    IDENTITY = "identity"
    OVERDUE = "overdue"
    BEDS = "beds"
    PHASE = "phase"
    HELD = "held"
    LINE = "line"  # A line waits, unrecorded, on the answer.
    OTHER = "other"


@dataclass(frozen=True, slots=True)
class Pins:
    """What earlier answers have settled about a line."""

    incident: int | None = None
    tag: str | None = None  # Of the tags in the line, only this one is carried out...
    patient: int | None = None  # ...and it means this patient.
    sure: tuple[str, ...] = ()  # The checks that it has already passed.
    revises: str | None = None  # The key of the message that it corrects.
    replaces: str = ""  # That message's text.


@dataclass(frozen=True, slots=True)
class Option:
    label: str
    line: str | None = None  # Carried out as if typed by whoever picks it. None changes nothing.
    pins: Pins = Pins()


@dataclass(frozen=True, slots=True)
class Question:
    id: int
    text: str
    options: tuple[Option, ...]
    matter: Matter
    subject: str  # A tag, a hospital's code, or a keyword.
    asked_by: str | None = None  # Whose line raised it.
    line: str = ""
    incident: int | None = None
    patient: int | None = None
    hangs: bool = False  # A patient's record or destination waits on it.


@dataclass
class OpenQuestion:
    question: Question
    asked_at: datetime
    first_numbers: dict[str, int]  # By person: the number of the first option, as last given.
    changes_before: int = 0  # The number of the last change when it was asked.
    repeated: bool = False
    escalated: bool = False


@dataclass
class Numbering:
    """One person's numbers."""

    given: dict[int, tuple[int, int]] = field(default_factory=dict)  # The question, and which option.
    last: int = 0
    open: dict[int, None] = field(default_factory=dict)  # An ordered set of questions.
    quiet_since: datetime | None = None

    def rested(self, now: datetime) -> bool:
        return not self.open and (self.quiet_since is None or now - self.quiet_since >= REST)

    def next(self, now: datetime) -> int:
        return 1 if self.rested(now) else self.last + 1


@dataclass
class Questions:
    open: dict[int, OpenQuestion] = field(default_factory=dict)
    numbering: dict[str, Numbering] = field(default_factory=dict)
    _about: dict[int | None, dict[int, None]] = field(default_factory=dict)

    def numbers_of(self, person: str) -> Numbering:
        return self.numbering.get(person) or Numbering()

    def put_to(self, person: str) -> list[Question]:
        return [self.open[id].question for id in self.numbers_of(person).open]

    def about(self, patient: int | None) -> list[Question]:
        return [self.open[id].question for id in self._about.get(patient, ())]

    def ask(self, question: Question, first_numbers: dict[str, int], now: datetime) -> None:
        self.open.setdefault(question.id, OpenQuestion(question, now, {})).first_numbers |= first_numbers
        self._about.setdefault(question.patient, {})[question.id] = None
        for person, first in first_numbers.items():
            if self.numbers_of(person).rested(now):
                self.numbering[person] = Numbering()
            numbering = self.numbering[person]
            numbering.open[question.id] = None
            numbering.given |= {first + place: (question.id, place) for place in range(len(question.options))}
            numbering.last = max(numbering.given, default=0)

    def close(self, id: int, now: datetime) -> None:
        if closed := self.open.pop(id, None):
            del self._about[closed.question.patient][id]
            for person in closed.first_numbers:
                del self.numbering[person].open[id]
                self.numbering[person].quiet_since = now


@dataclass(frozen=True)
class Asked(Event, kind="asked"):
    """The same question may be asked again under new numbers; its old ones still answer it."""

    question: Question
    first_numbers: dict[str, int]

    @property
    def incident(self) -> int | None:
        return self.question.incident

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.last_question = max(ledger.last_question, self.question.id)
        ledger.questions.ask(self.question, self.first_numbers, entry.recorded)
        ledger.questions.open[self.question.id].changes_before = ledger.changes.last


@dataclass(frozen=True)
class QuestionChased(Event, kind="question_chased"):
    incident: int | None
    question: int
    escalated: bool

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        if asked := ledger.questions.open.get(self.question):
            asked.repeated, asked.escalated = True, self.escalated


@dataclass(frozen=True)
class QuestionClosed(Event, kind="question_closed"):
    incident: int | None
    question: int
    option: int | None = None  # None if it was settled or replaced.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        ledger.questions.close(self.question, entry.recorded)
