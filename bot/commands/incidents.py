"""Running an incident: its level, updates, rooms, and its end."""

from bot import phrases, polling
from bot.commands.declaration import command
from bot.commands.lookup import incident_of, need_end, open_incidents
from bot.language import words
from bot.language.numbers import read_number
from bot.language.tokens import tokenise
from bot.ledger.conditions import FootingSet
from bot.ledger.incidents import Incident, LevelSet, Phase, PhaseChanged, UpdateSent
from bot.ledger.patients import Patient
from bot.ledger.people import IncidentChosen, RoomBound
from bot.ledger.questions import Matter
from bot.messages import Kind
from bot.region.roles import COMMAND, CONTROL, EVERYONE, Role
from bot.request import Refused, Request, Waiting
from bot.summaries.exceptions import unaccounted
from prompts import say

_LEADERS = CONTROL | COMMAND
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5}


@command(
    "level",
    roles=COMMAND,
    examples={Role.IC: ("level 3",)},
    basic_for=COMMAND,
    plan_adds=lambda plan: map(Role, plan.sets_level),
)
def level(request: Request) -> None:
    turn, cursor, levels = request.turn, request.cursor, request.turn.region.plan.levels
    typed = " ".join(cursor.words())
    named = [lv for lv in levels if typed in (lv.name.lower(), lv.label.lower())]
    number = _ROMAN.get(typed) or read_number(cursor)
    numbered = levels[0].name.lower() in ("1", "i")
    if not named and numbered and number and number <= len(levels) and (typed in _ROMAN or not cursor):
        named = [levels[number - 1]]
    if not named:
        raise Refused(say("incident.no_such_level", typed=phrases.quote(typed), levels=levels))
    incident = incident_of(request)
    changed = named[0].name != incident.level
    if changed:
        turn.watch_incident(incident.id)
        turn.record(LevelSet(incident.id, named[0].name))
    if incident.footing == "standby" and named[0].declared_by:
        turn.watch_incident(incident.id)
        turn.record(FootingSet(incident.id, named[0].declared_by))
    request.reply(say("incident.level_set", name=incident.name, level=named[0].label, changed=changed))


@command(
    "update",
    roles=_LEADERS,
    examples={Role.IC: ("update two more cars found, expect 10 more",)},
    basic_for=COMMAND,
)
def update(request: Request) -> None:
    turn, incident, text = request.turn, incident_of(request), request.cursor.rest()
    turn.record(UpdateSent(incident.id, text))
    staff = [person for code in polling.involved(turn) for person in turn.roster.staff(code, incident)]
    news = say("incident.update", name=incident.name, by=request.sender.name, text=text)
    turn.tell(
        [*turn.roster.holders(EVERYONE - {Role.HOSPITAL}, incident), *staff], Kind.NOTICE, news, incident
    )
    request.reply(say("incident.update_sent", text=phrases.quote(text)))


@command(
    "clear",
    roles=_LEADERS,
    examples={Role.MEDCOMM: ("clear",)},
    needs_more=False,
    basic_for=COMMAND | {Role.MEDCOMM},
)
def clear(request: Request) -> None:
    incident = named_incident(request)
    if incident.status is Phase.CLEAR:
        request.reply(say("incident.already_clear", name=incident.name))
    else:
        _end(request, incident, Phase.CLEAR, [p for p in unaccounted(incident) if p.on_scene])


@command(
    "close",
    roles=_LEADERS,
    examples={Role.DUTY: ("close",)},
    needs_more=False,
    basic_for=COMMAND | {Role.DUTY},
)
def close(request: Request) -> None:
    incident = named_incident(request)
    _end(request, incident, Phase.CLOSED, unaccounted(incident))


def _end(request: Request, incident: Incident, phase: Phase, left: list[Patient]) -> None:
    turn = request.turn
    unrecorded = [
        asked.question.subject
        for asked in turn.ledger.questions.open.values()
        if phase is Phase.CLOSED
        and asked.question.incident == incident.id
        and asked.question.hangs
        and asked.question.matter in (Matter.IDENTITY, Matter.LINE)
    ]
    # An answer covers only the patients who were named in its question.
    named = {name for check in request.pins.sure for name in check.split()}
    at_stake = [str(patient.id) for patient in left] + [subject.replace(" ", "_") for subject in unrecorded]
    if not named.issuperset(at_stake):
        text = say(
            "incident.patients_left",
            phase=phase,
            on_scene=phrases.tags((p for p in left if p.on_scene), 100),
            en_route=phrases.tags((p for p in left if not p.on_scene), 100),
            unrecorded=phrases.listed(unrecorded),
        )
        request.confirm(text, say("incident.anyway", phase=phase), " ".join(at_stake), Matter.PHASE, phase)
    turn.watch_incident(incident.id)
    turn.record(PhaseChanged(incident.id, phase))
    request.reply(say("incident.ended", name=incident.name, phase=phase, left=phrases.tags(left, 100)))


def named_incident(request: Request) -> Incident:
    """The incident whose name ends the line, or else the one that the line belongs to."""
    request.cursor.skip_all(words.COURTESY)
    named = [i for i in open_incidents(request) if request.cursor.words() == _name_words(i)]
    if len(named) == 1:
        return request.concerns(named[0])
    request.cursor.skip_phrase("the scene", "scene", "the incident", "incident", "mci", "drill")
    need_end(request)
    return incident_of(request)


def _name_words(incident: Incident) -> list[str]:
    return [token.word for token in tokenise(incident.name)]


@command("use", roles=EVERYONE, examples={Role.MEDCOMM: ("use Rice Ave",)})
def use(request: Request) -> None:
    incident = _called(request)
    request.turn.record(IncidentChosen(incident.id))
    request.reply(say("incident.using", name=incident.name))


@command("bind", roles=_LEADERS, examples={Role.DUTY: ("bind",)}, needs_more=False)
def bind(request: Request) -> None:
    if not request.message.group:
        raise Refused(say("incident.bind_in_group"))
    incident = _called(request) if request.cursor else incident_of(request)
    request.turn.record(RoomBound(incident.id, request.message.chat))
    request.reply(say("incident.bound", name=incident.name))


def _called(request: Request) -> Incident:
    """By its whole name, or by words that only its name has."""
    incidents, typed = open_incidents(request), request.cursor.words()
    if request.pins.incident or not incidents:
        return incident_of(request)
    named = [i for i in incidents if typed == _name_words(i)] or [
        i for i in incidents if set(typed) <= set(_name_words(i))
    ]
    if len(named) == 1:
        return request.concerns(named[0])
    if not named:
        raise Refused(
            say(
                "incident.no_such",
                typed=phrases.quote(request.cursor.rest()),
                names=[i.name for i in incidents],
            )
        )
    options = [
        request.again(
            say("incident.opened_at", name=i.name, time=request.turn.clock(i.opened_at)), incident=i.id
        )
        for i in named
    ]
    request.ask(
        say("incident.which", line=phrases.quote(request.line)), options, Matter.OTHER, request.keyword
    )
    raise Waiting
