"""The scripts of MEDCOMM, staging and the crews."""

from collections import deque
from collections.abc import Iterator
from datetime import timedelta
from itertools import count

from adapters.drills.scenario import Way
from adapters.drills.stage import GLANCE, Script, Stage
from bot.capacity import figure
from bot.ledger.patients import BED_CATEGORIES, Category, Patient, Status
from bot.ledger.questions import Matter
from bot.region.roles import Role

Trip = tuple[int, str | None]  # A patient, and for a transfer the hospital that they leave.

_SEATS = {Category.IMMEDIATE: 1, Category.DELAYED: 2, Category.MINOR: 4}
_PACKAGING = timedelta(minutes=3)  # From the tag to being fit to move.
_UNITS_READY = 2
_PLAYERS_TURN = 5  # A player in a crew takes every fifth trip.


def medcomm(stage: Stage) -> Script:
    """Sends patients where they went on the day, however full the hospital. A player may do better."""
    officer = stage.cast.holder(Role.MEDCOMM)
    pace = timedelta(minutes=stage.scenario.minutes) / 2 / stage.scenario.size
    while True:
        for question in stage.questions(officer):
            if question.matter is Matter.APPROVAL:
                stage.answer(officer, question)
        if load := _next_load(stage):
            tags = [stage.call(patient) for patient in load]
            stage.act(officer, "send", tags=tags, hospital=_destination(stage, load[0]))
        yield stage.seconds(pace.seconds // 2, pace.seconds * 3 // 2) if load else GLANCE


def _next_load(stage: Stage) -> list[Patient]:
    """The sickest patient who is ready, and those who can ride along."""
    ready = [patient for patient in stage.patients if _is_ready(stage, patient)]
    if not ready:
        return []
    first = min(ready, key=lambda patient: BED_CATEGORIES.index(_category(patient)))
    wanted = _category(first), _destination(stage, first)
    alike = [patient for patient in ready if (_category(patient), _destination(stage, patient)) == wanted]
    return alike[: _SEATS[_category(first)]]


def _is_ready(stage: Stage, patient: Patient) -> bool:
    if patient.status is not Status.ON_SCENE or patient.category not in BED_CATEGORIES:
        return False
    casualty = stage.casualty(patient)
    if casualty and casualty.way is Way.RELEASED:
        return False
    can_wait = patient.category is not Category.IMMEDIATE
    if can_wait and _destination(stage, patient) in stage.diverting:
        return False
    return stage.now - patient.tagged_at >= _PACKAGING


def _category(patient: Patient) -> Category:
    return patient.category or Category.MINOR


def _destination(stage: Stage, patient: Patient) -> str:
    casualty = stage.casualty(patient)
    if casualty and casualty.hospital:
        return casualty.hospital

    def beds_left(code: str) -> int:
        return figure(stage.ledger, stage.cast.region, code, _category(patient)).left or 0

    return max(stage.cast.hospitals.values(), key=beds_left)


def crews(stage: Stage) -> Script:
    """Whoever has been given a hospital is loaded into the next unit from staging."""
    staged: deque[str] = deque()
    ground, air, trips = _units("M"), _units("AIR"), count()
    loading: set[Trip] = set()
    while True:
        yield GLANCE
        for load in _loads(stage, loading):
            loading.update(map(_trip, load))
            casualty = stage.casualty(load[0])
            flies = casualty is not None and casualty.way is Way.AIR
            while not flies and len(staged) <= _UNITS_READY:
                staged.append(_report_to_staging(stage, next(ground), flies=False))
            unit = _report_to_staging(stage, next(air), flies=True) if flies else staged.popleft()
            players_turn = next(trips) % _PLAYERS_TURN == 0
            stage.begin(_depart(stage, load, unit, flies=flies, players_turn=players_turn))


def _loads(stage: Stage, loading: set[Trip]) -> Iterator[list[Patient]]:
    waiting: dict[tuple[str | None, Category], list[Patient]] = {}
    for patient in stage.patients:
        if patient.status is Status.ASSIGNED and _trip(patient) not in loading:
            waiting.setdefault((patient.hospital, _category(patient)), []).append(patient)
    for (_, category), patients in waiting.items():
        seats = _SEATS.get(category, 1)
        yield from (patients[start : start + seats] for start in range(0, len(patients), seats))


def _trip(patient: Patient) -> Trip:
    return patient.id, patient.sent_on_from


def _units(prefix: str) -> Iterator[str]:
    return (f"{prefix}{number}" for number in count(11))


def _report_to_staging(stage: Stage, unit: str, *, flies: bool) -> str:
    stage.act(stage.cast.holder(Role.STAGING), "stage", unit=unit, flies=flies)
    return unit


def _depart(stage: Stage, load: list[Patient], unit: str, *, flies: bool, players_turn: bool) -> Script:
    yield stage.seconds(60, 150)
    crew = stage.cast.holder(Role.CREW) if players_turn else stage.cast.crews
    now = (stage.ledger.patients[patient.id] for patient in load)
    if aboard := [patient for patient in now if patient.inbound and patient.status is Status.ASSIGNED]:
        tags = [stage.call(patient) for patient in aboard]
        stage.act(crew, "depart", tags=tags, unit=unit, flies=flies, eta=stage.random.randint(6, 18))
