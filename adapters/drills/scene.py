"""The scripts of triage and treatment."""

from collections import Counter
from datetime import timedelta

from adapters.drills.casualties import Casualty
from adapters.drills.scenario import Way
from adapters.drills.stage import Script, Stage
from bot.ledger.patients import BED_CATEGORIES, Category
from bot.ledger.questions import Matter
from bot.region.model import Person
from bot.region.roles import Role
from prompts import say

_SLIP_EVERY = 14  # Patients.
_COUNT_EVERY = timedelta(minutes=10)


def at_scene(stage: Stage) -> list[Casualty]:
    return [casualty for casualty in stage.casualties if not casualty.way.bypasses_triage]


def triage(stage: Stage) -> Script:
    officer = stage.cast.holder(Role.TRIAGE)
    tags_seen = set()
    for number, casualty in enumerate(at_scene(stage), 1):
        yield casualty.appears - stage.elapsed
        if casualty.tag in tags_seen:
            stage.mishap("duplicate", tag=casualty.tag)
        elif number % _SLIP_EVERY == _SLIP_EVERY // 2 and not stage.is_player(officer):
            yield from _slip(stage, officer, casualty)
        tags_seen.add(casualty.tag)
        stage.act(officer, "tag", c=casualty, style=stage.random.randrange(4))
        if not stage.is_player(officer):
            yield from _tell_twins_apart(stage, officer)


def _slip(stage: Stage, officer: Person, casualty: Casualty) -> Script:
    """A misspelt line. The officer takes the bot's suggestion, and then sends the injuries."""
    line = say("simulated.slip", c=casualty, style=stage.random.randrange(2))
    stage.mishap("slip", line=line)
    stage.type(officer, line)
    yield stage.seconds(10, 25)
    for question in stage.questions(officer):
        stage.answer(officer, question, casualty.category.capitalize())


def _tell_twins_apart(stage: Stage, officer: Person) -> Script:
    for question in stage.questions(officer):
        if question.matter is Matter.IDENTITY:
            yield stage.seconds(10, 25)
            stage.answer(officer, question, say("patient.another"))


def counts(stage: Stage) -> Script:
    """Triage's running count, and the treatment areas' own."""
    reported: Counter[Category] = Counter()
    while True:
        yield _COUNT_EVERY
        found = Counter(c.category for c in at_scene(stage) if c.appears <= stage.elapsed)
        if found != reported:
            reported = found
            figures = [found[category] for category in BED_CATEGORIES]
            stage.act(stage.cast.holder(Role.TRIAGE), "count", figures=figures, dead=found[Category.DECEASED])
        if waiting := Counter(patient.category for patient in stage.patients if patient.on_scene):
            figures = [waiting[category] for category in BED_CATEGORIES]
            stage.act(stage.cast.holder(Role.TREATMENT), "tarps", figures=figures)


def releases(stage: Stage) -> Script:
    offered = set()
    while True:
        yield stage.seconds(60, 120)
        for patient in stage.patients:
            casualty = stage.casualty(patient)
            if patient.on_scene and casualty and casualty.way is Way.RELEASED and patient.id not in offered:
                offered.add(patient.id)
                stage.act(stage.cast.holder(Role.TREATMENT), "release", tag=stage.call(patient))
                yield stage.seconds(5, 20)
