"""`mci`, `standby`, `mpi` and `drill`: opening an incident."""

from itertools import count, pairwise

from bot import asking, phrases, polling
from bot.commands import holding
from bot.commands.declaration import COMMANDS, command
from bot.commands.help import describe
from bot.commands.lookup import open_incidents
from bot.language.declaration import Declaration, read_declaration
from bot.language.tokens import END, tokenise
from bot.language.words import bag
from bot.ledger.conditions import FootingSet
from bot.ledger.incidents import (
    Footing,
    Incident,
    IncidentDescribed,
    IncidentOpened,
    LevelSet,
    Phase,
    PhaseChanged,
)
from bot.ledger.people import DrillInterrupted, IncidentChosen
from bot.ledger.questions import Matter, Option
from bot.levels import raise_level
from bot.region.roles import COMMAND, CONTROL, Role
from bot.request import Refused, Request
from bot.telling.announcements import declaration
from prompts import say

_PRACTICE = bag("drill exercise test training")
_NO_NAME = bag("is over done closed close clear cleared cancel cancelled canceled ended status update")
# On the radio, `standby one` and `standby for a count` mean wait.
_WAIT = bag("one 1 a sec second moment min minute please pls for me on until while all everyone we i")
_FOOTINGS: tuple[Footing, ...] = ("standby", "mpi", "mci")  # An incident only ever moves up.


@command(
    "mci",
    roles=CONTROL | COMMAND,
    examples={Role.MEDCOMM: ("mci Rice Ave, train derailment, at 5th and Rice, 20 patients",)},
    needs_more=False,
    basic_for=COMMAND | {Role.MEDCOMM, Role.DUTY},
)
def mci(request: Request) -> None:
    unnamed = not request.cursor and any(i.footing == "standby" for i in open_incidents(request))
    if set(request.cursor.words()) <= {"?"} and not unnamed:
        request.reply(describe(request, COMMANDS["mci"]))
    else:
        _declare_real(request, "mci")


@command("standby", roles=CONTROL | COMMAND, examples={Role.MEDCOMM: ("standby Harbor, ferry fire",)})
def standby(request: Request) -> None:
    request.cursor.skip_phrase("for a possible mci", "for possible mci", "for mci", "possible mci", "mci")
    if (
        not request.cursor
        or request.cursor.peek().word in _WAIT - {"1", "i"}
        or set(request.cursor.words()) <= _WAIT
    ):
        raise Refused(say("incident.not_a_name"))
    _declare_real(request, "standby")


@command("mpi", roles=CONTROL | COMMAND, examples={Role.MEDCOMM: ("mpi Harbor, two cars, 4 patients",)})
def mpi(request: Request) -> None:
    plan = request.turn.region.plan
    if not any(level.declared_by == "mpi" for level in plan.levels):
        raise Refused(say("incident.no_mpi", plan=plan.name, name=read_declaration(request.cursor).name))
    _declare_real(request, "mpi")


def _declare_real(request: Request, footing: Footing) -> None:
    said = request.cursor.words()
    if ("?" in said or set(said) <= _NO_NAME) and said and not open_incidents(request):
        request.confirm(say("incident.really"), say("incident.open_it"), "real", Matter.OTHER, "mci")
    if _may_be_practice(request) and not request.sure("real"):
        name = request.cursor.fork(said[0] in _PRACTICE and len(said) > 1).rest()
        drill = Option(say("incident.a_drill"), f"drill {name}")
        options = [drill, request.again(say("incident.for_real"), "real")]
        request.ask(say("incident.real_or_drill"), options, Matter.OTHER, "mci")
    else:
        _declare(request, footing, drill=False)


def _may_be_practice(request: Request) -> bool:
    """`mci test` and `mci Pier, drill` may be; `mci Navy training base` is not."""
    said = request.cursor.words()
    last_words = {
        token.word
        for token, after in pairwise([*request.cursor.tokens, END])
        if after is END or after.after_pause
    }
    return not _PRACTICE.isdisjoint({*said[:1], *last_words})


@command("drill", roles=CONTROL | COMMAND, examples={Role.DUTY: ("drill Harbor, ferry fire, 30 patients",)})
def drill(request: Request) -> None:
    if real := [incident for incident in request.turn.ledger.open_incidents() if not incident.drill]:
        raise Refused(say("incident.no_drill_now", name=real[0].name))
    _declare(request, "mci", drill=True)


def _declare(request: Request, footing: Footing, *, drill: bool) -> None:
    turn, declared = request.turn, read_declaration(request.cursor)
    if turn.roster.guest_of(request.sender):
        raise Refused(say("guest.one_incident"))
    others = [incident for incident in open_incidents(request) if incident.drill == drill]
    same = [incident for incident in others if incident.id == request.pins.incident and request.sure("same")]
    if not request.sure("new"):
        same = same or _on_standby(others, declared)
    if same:
        _add_to(request, same[0], declared, footing)
    elif others and not request.sure("new"):
        options = [request.again(say("incident.same", name=i.name), "same", incident=i.id) for i in others]
        options.append(request.again(say("incident.new"), "new", incident=None))
        text = say("incident.same_or_new", names=[incident.name for incident in others])
        request.answer.incident = others[-1].id if drill else None
        request.ask(text, options, Matter.OTHER, "mci")
    else:
        _open(request, declared, footing, drill=drill)


def _on_standby(incidents: list[Incident], declared: Declaration) -> list[Incident]:
    """The one possible MCI that this declaration plainly settles: it gives that name, or none."""
    said = [token.word for token in tokenise(declared.name)]
    standing_by = [incident for incident in incidents if incident.footing == "standby"]
    fits = [i for i in standing_by if said in ([], [token.word for token in tokenise(i.name)])]
    return fits if len(fits) == 1 else []


def _open(request: Request, declared: Declaration, footing: Footing, *, drill: bool) -> None:
    turn, ledger = request.turn, request.turn.ledger
    drills = [] if drill else [incident for incident in ledger.open_incidents() if incident.drill]
    owing = tuple(code for code, state in ledger.polls.items() if drills and state.silent_since)
    for ended in drills:
        turn.watch_incident(ended.id)
        turn.record(PhaseChanged(ended.id, Phase.CLOSED))
    id = ledger.last_incident + 1
    name = _own_name(request, declared.name or say("incident.unnamed", time=turn.clock(turn.at)))
    if not ledger.open:
        turn.before.left.clear()
    turn.watch_incident(id)
    after = None if ledger.open else (ledger.last_patient, ledger.last_question, ledger.changes.last)
    turn.record(
        IncidentOpened(id, name, declared.details, declared.estimate, drill, declared.medical, footing, after)
    )
    if owing:
        turn.record(DrillInterrupted(id, owing))
    incident = request.concerns(ledger.incidents[id])
    raise_level(turn, incident)
    for question in request.own_questions("mci", Matter.OTHER):
        asking.close(turn, question)
    hospitals = polling.involved(turn)
    phoneless = [code for code in hospitals if not turn.roster.staff(code, incident)]
    news = declaration(turn, incident)
    request.reply(
        say("incident.opened", news=news, polled=len(hospitals) - len(phoneless), phoneless=phoneless)
    )
    holding.offer_held_lines(request, incident)


def _own_name(request: Request, name: str) -> str:
    """Every message names its incident, so two that are open must not share a name."""
    taken = {incident.name.casefold() for incident in request.turn.ledger.open.values()}
    names = (
        name if number == 1 else say("incident.namesake", name=name, number=number) for number in count(1)
    )
    return next(name for name in names if name.casefold() not in taken)


def _add_to(request: Request, incident: Incident, declared: Declaration, footing: Footing) -> None:
    """What the second caller knew is kept."""
    turn = request.turn
    request.concerns(incident)
    known = f"{incident.name} {incident.details}".lower()
    more = [text for text in (declared.name, declared.details) if text and text.lower() not in known]
    estimate = max(declared.estimate or 0, incident.estimate or 0) or None
    medical = incident.medical or declared.medical
    if more or (estimate, medical) != (incident.estimate, incident.medical):
        details = ", ".join(filter(None, [incident.details, *more]))
        turn.record(IncidentDescribed(incident.id, details, estimate, medical))
    rises = _FOOTINGS.index(footing) > _FOOTINGS.index(incident.footing)
    if rises:
        turn.watch_incident(incident.id)
        turn.record(FootingSet(incident.id, footing))
    raise_level(turn, incident)
    _restore_level(request, incident, footing)
    turn.record(IncidentChosen(incident.id))
    news = declaration(turn, incident)
    request.reply(
        say("incident.now_declared", news=news) if rises else phrases.sentence(say("incident.is_same"), news)
    )


def _restore_level(request: Request, incident: Incident, footing: Footing) -> None:
    """A trigger fires only once, but `mci` must make an MCI again of one that was lowered to an MPI."""
    turn, plan = request.turn, request.turn.region.plan
    for level in plan.levels:
        if level.declared_by == footing and plan.rank(level.name) > plan.rank(incident.level):
            turn.watch_incident(incident.id)
            turn.record(LevelSet(incident.id, level.name))
