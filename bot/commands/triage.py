"""`triage`: START, JumpSTART or SALT, by numbered questions or in one line. The responder sets the category.

Nothing is remembered between the steps: each answer stands for a line that holds all the findings so far.
"""

from dataclasses import dataclass, replace

from bot import asking, phrases
from bot.commands.declaration import COMMANDS, command
from bot.commands.lookup import open_incidents
from bot.commands.tagging import TAGGERS
from bot.language import words
from bot.language.tags import read_tag
from bot.language.vitals import Vitals, read_vitals
from bot.ledger.patients import Category, Patient
from bot.ledger.questions import Matter, Option
from bot.region.roles import POSITIONS, Role
from bot.request import Refused, Request
from bot.triage.charts import Result, Step, assess, unweighed
from bot.triage.findings import Findings, Method, Sign
from prompts import say

_SURELY_A_CHILD = 8  # Years, at most.
_MAY_LOOK_A_CHILD = 17


@dataclass(frozen=True, slots=True)
class Walk:
    """One patient's way through a chart."""

    request: Request
    tag: str | None

    def line(self, method: Method, found: Findings) -> str:
        return phrases.sentence("triage", self.tag and f"tag {self.tag}", method, found.spell())

    def ask(self, text: str, options: list[Option], *, hangs: bool = False) -> None:
        self.request.ask(text, options, Matter.OTHER, self.subject, hangs=hangs)

    @property
    def subject(self) -> str:
        return phrases.sentence("triage", self.tag)

    @property
    def patient(self) -> Patient | None:
        found = [p for i in open_incidents(self.request) for p in i.roll.find(self.tag)] if self.tag else []
        return found[0] if len(found) == 1 else None


@command(
    "triage",
    roles=TAGGERS,
    examples={Role.TRIAGE: ("triage", "triage child", "triage salt", "triage rr 34")},
    needs_more=False,
    basic_for=frozenset({Role.TRIAGE}),
)
def triage(request: Request) -> None:
    if request.may(POSITIONS) and request.cursor.skip("count", "counts"):
        COMMANDS["count"].run(replace(request, keyword="count"))
        return
    walk = Walk(request, _read_tag(request))
    vitals = read_vitals(request.cursor.rest())
    _refuse_other_commands(walk, vitals)
    if len(incidents := open_incidents(request)) == 1:
        request.concerns(incidents[0])
    found = Findings() if vitals.conflicting else vitals.findings
    if vitals.conflicting:
        request.reply(say("triage.conflicting"))

    method = _method(walk, vitals)
    outcome = assess(method, found) if method else None
    urgent = isinstance(outcome, Result) and outcome.category is Category.IMMEDIATE
    unread = phrases.quote(" ".join(vitals.unread))
    if vitals.unread and found and not urgent:
        # The word may be `barely`, and turn the rest on its head.
        _ask_about_unread(walk, method or Method.START, found, unread)
        return
    if not method:
        _ask_child_or_adult(walk, found)
    elif isinstance(outcome, Step):
        _ask_step(walk, method, found, outcome)
    elif outcome:
        _conclude(walk, method, found, outcome)
    if vitals.unread:
        request.reply(say("triage.not_read", typed=unread))


def _read_tag(request: Request) -> str | None:
    """In `triage 34 breaths` and `triage rr34` there is none."""
    ahead = request.cursor.fork()
    labelled = ahead.skip("tag", "patient", "pt")
    tag = read_tag(ahead)
    if not tag or not (labelled or (read_vitals(tag).unread and (len(tag) > 2 or not tag.isdigit()))):
        return None
    request.cursor.place = ahead.place
    return tag


def _refuse_other_commands(walk: Walk, vitals: Vitals) -> None:
    """`triage 4821 red` sets a category and `triage 5 10 20` gives totals. Neither may pass for recorded."""
    said = walk.request.cursor.words()
    if walk.tag and said[:1] and said[0] in words.CATEGORIES and vitals.method is not Method.SALT:
        raise Refused(say("triage.not_findings", totals=False, tag=walk.tag))
    if sum(word.isdigit() for word in vitals.unread) > 1:
        raise Refused(say("triage.not_findings", totals=True))
    if vitals.unread and not (vitals.findings or vitals.method or walk.tag):
        raise Refused(say("triage.nothing_read", typed=phrases.quote(" ".join(vitals.unread))))


def _method(walk: Walk, vitals: Vitals) -> Method | None:
    """None for an age at which only a look at the patient can tell."""
    usual = Method(walk.request.turn.region.plan.triage[0])
    patient = walk.patient
    age = patient.age if patient and vitals.age is None else vitals.age
    if vitals.method or usual is Method.SALT or age is None or age > _MAY_LOOK_A_CHILD:
        return vitals.method or usual
    return Method.JUMPSTART if age <= _SURELY_A_CHILD else None


def _ask_child_or_adult(walk: Walk, found: Findings) -> None:
    text, child, adult = say("triage.looks").split("\n")
    walk.ask(
        text,
        [Option(child, walk.line(Method.JUMPSTART, found)), Option(adult, walk.line(Method.START, found))],
    )


def _ask_about_unread(walk: Walk, method: Method, found: Findings, unread: str) -> None:
    options = [
        Option(say("triage.step_by_step"), walk.line(method, Findings())),
        Option(say("triage.without_it"), walk.line(method, found)),
    ]
    walk.ask(say("triage.unread", typed=unread), options)


def _ask_step(walk: Walk, method: Method, found: Findings, step: Step) -> None:
    """An answer that would end the walk shows its category, so that nobody need wait for the reply."""
    question, *labels = say(f"triage.ask_{step.name}").split("\n")
    options = []
    for label, answer in zip(labels, step.answers, strict=True):
        outcome = assess(method, found | answer)
        category = outcome.category if isinstance(outcome, Result) else None
        options.append(
            Option(say("triage.answer", label=label, category=category), walk.line(method, found | answer))
        )
    walk.ask(say("triage.step", tag=walk.tag, method=method, question=question), options)


def _conclude(walk: Walk, method: Method, found: Findings, result: Result) -> None:
    request, category = walk.request, result.category
    for question in request.own_questions(walk.subject, Matter.OTHER):
        asking.close(request.turn, question)
    skipped = [Sign.BREATHES] if method is Method.SALT else [Sign.WALKS, Sign.BREATHES]
    text = say(
        "triage.result",
        tag=walk.tag,
        method=method,
        result=result,
        unchecked=[
            say(f"triage.unchecked_{s}") for s in skipped if found[s] is None and result.rule != "walks"
        ],
        unweighed=unweighed(method, found),
    )
    if not walk.tag:
        request.reply(text, say("triage.not_recorded", category=category))
    elif walk.patient and walk.patient.category is category:
        request.reply(text, say("triage.already", tag=walk.tag))
    else:
        record = Option(say("triage.record", tag=walk.tag, category=category), f"tag {walk.tag} {category}")
        options = [record, Option(say("question.no"))]
        walk.ask(phrases.sentence(text, say("triage.unrecorded")), options, hangs=walk.patient is None)
