"""What needs a person."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from bot import asking
from bot.board.hospitals import HospitalRow
from bot.board.lens import Lens
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import Category, Patient
from bot.ledger.questions import Matter, OpenQuestion
from bot.ledger.scene import Need
from bot.messages import Button, Outgoing
from bot.summaries import exceptions
from bot.turn import Turn

FAILURES_SHOWN_FOR = timedelta(minutes=30)

# Someone who has not been triaged may be the sickest of all.
_RANKS = {category: rank for rank, category in enumerate((None, *Category))}
# Any other question may quote a whole line or a voice note, and so a name.
_QUOTABLE = frozenset(
    {Matter.APPROVAL, Matter.OVERDUE, Matter.IDENTITY, Matter.PHASE}
    | {Matter.CATEGORY, Matter.SEX, Matter.AGE, Matter.HOSPITAL, Matter.UNIT, Matter.ETA}
)


@dataclass(frozen=True, slots=True)
class Unanswered:
    people: list[str]
    matter: Matter
    patient: Patient | None
    asked_at: datetime


@dataclass(frozen=True, slots=True)
class Attention:
    patients: dict[str, list[Patient]] = field(default_factory=dict)  # By what is wrong, the worst first.
    over: list[tuple[str, Category, int]] = field(default_factory=list)
    silent: list[HospitalRow] = field(default_factory=list)
    undelivered: dict[str, int] = field(default_factory=dict)  # How many messages, by name.
    unacknowledged: list[str] = field(default_factory=list)
    questions: list[Unanswered] = field(default_factory=list)
    needs: list[Need] = field(default_factory=list)

    @property
    def count(self) -> int:
        groups = (self.over, self.silent, self.undelivered, self.unacknowledged)
        return sum(map(bool, groups)) + len(self.patients) + len(self.questions) + len(self.needs)


@dataclass(frozen=True, slots=True)
class OwnQuestion:
    id: int
    text: str | None  # None if it is not for a screen that others see.
    buttons: tuple[Button, ...]


def attention(
    turn: Turn, lens: Lens, incident: Incident, hospitals: list[HospitalRow], failed: list[Outgoing]
) -> Attention:
    if lens.hospital:
        return Attention()
    over = [
        (row.code, category, -figure.left)
        for row in hospitals
        for category, figure in row.beds.items()
        if figure.left and figure.left < 0
    ]
    patients, silent = troubled(turn, incident), [row for row in hospitals if row.silent]
    if not lens.oversees:
        return Attention(patients, over, silent)
    return Attention(
        patients,
        over,
        silent,
        undelivered=Counter(turn.roster.name(message.to) for message in failed if not _is_call(message)),
        unacknowledged=[] if incident.closed_at else exceptions.unacknowledged(turn, incident),
        questions=[
            _unanswered(turn, asked)
            for asked in turn.ledger.questions.open.values()
            # An overdue patient is listed as such.
            if asked.question.incident in (None, incident.id) and asked.question.matter is not Matter.OVERDUE
        ],
        needs=[need for need in incident.scene.needs.values() if not need.filled_at],
    )


def urgency(patient: Patient) -> int:
    """Sorts the sickest first, so that a list which is cut short loses the least."""
    return _RANKS[patient.category]


def own_questions(turn: Turn, person: str) -> list[OwnQuestion]:
    questions, own = turn.ledger.questions, []
    for question in questions.put_to(person):
        if question.matter in _QUOTABLE:
            first = questions.open[question.id].first_numbers[person]
            own.append(OwnQuestion(question.id, question.text, asking.buttons(question, first)))
        else:
            own.append(OwnQuestion(question.id, None, ()))
    return own


def troubled(turn: Turn, incident: Incident) -> dict[str, list[Patient]]:
    if incident.status is Phase.CLOSED:
        found = {"unaccounted": exceptions.unaccounted(incident)}
    else:
        found = {
            "untold": exceptions.untold(incident),
            "overdue": exceptions.all_overdue(turn, incident),
            "waiting": _waiting(turn, incident.roll.all.values()),
            "held": exceptions.held(incident),
        }
    found["unmatched"] = list(incident.roll.unmatched.values())
    return {trouble: sorted(patients, key=urgency) for trouble, patients in found.items() if patients}


def _waiting(turn: Turn, patients: Iterable[Patient]) -> list[Patient]:
    long_ago = turn.now - turn.region.timers.immediate_on_scene
    possible = (p for p in patients if p.category is Category.IMMEDIATE)
    return [p for p in possible if p.on_scene and p.tagged_at <= long_ago]


def _is_call(message: Outgoing) -> bool:
    """The silence behind a call is listed already."""
    return {address.channel for address in message.route} == {"voice"}


def _unanswered(turn: Turn, asked: OpenQuestion) -> Unanswered:
    return Unanswered(
        people=[turn.roster.name(person) for person in asked.first_numbers],
        matter=asked.question.matter,
        patient=turn.ledger.patients.get(asked.question.patient or 0),
        asked_at=asked.asked_at,
    )
