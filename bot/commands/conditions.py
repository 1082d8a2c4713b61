"""`diversion`, `decon` and `surge`: what changes where patients can go, and how they must be received."""

from bot import asking, phrases
from bot.commands.declaration import command
from bot.commands.hospital_lines import SPEAK_FOR_HOSPITALS, hospital_before
from bot.commands.lookup import bad_line, incident_of, open_incidents
from bot.commands.remarks import pass_to_base
from bot.language import words
from bot.language.switch import mentions_off, read_switch, says_restored
from bot.language.tokens import Cursor
from bot.ledger.conditions import DeconSet
from bot.ledger.hospitals import Diversion, DiversionSet, SurgeSet
from bot.ledger.incidents import Incident
from bot.ledger.questions import Matter, Option
from bot.region.roles import COMMAND, CONTROL, POSITIONS, Role
from bot.request import Refused, Request
from bot.summaries.hospitals import diversion_line
from bot.telling.conditions import surge_news
from bot.telling.publishing import publish
from prompts import say

_SURGE_WORDS = dict.fromkeys(words.bag("kids child children peds pedi pediatric paediatric"), "kid")
_NO_AGENT = words.HEDGES | words.bag("on needed required necessary yes done complete completed finished")


@command(
    "diversion",
    aliases=("diversions",),
    roles=SPEAK_FOR_HOSPITALS,
    examples={
        Role.HOSPITAL: ("diversion on CT down", "diversion off"),
        Role.BASE: ("diversion SVH on CT down", "diversion SVH off"),
    },
    needs_more=False,
)
def diversion(request: Request) -> None:
    cursor = request.cursor
    if set(cursor.words()) <= {"?", "status"}:
        _show_diversions(request, request.only_hospital)
        return
    code, on = _read_diversion(request)
    if on is None and set(cursor.words()) <= {"?"}:
        _show_diversions(request, code)
        return
    incident = _any_incident(request)
    if on is None:
        reason = "" if mentions_off(cursor) else cursor.rest().rstrip("?")
        options = [
            Option(say("diversion.is_on"), f"diversion {code} on {reason}".strip()),
            Option(say("diversion.is_off"), f"diversion {code} off"),
        ]
        passed = pass_to_base(request, request.line) if request.own_hospital else None
        text = phrases.sentence(passed, say("diversion.which", hospital=code))
        request.ask(text, options, Matter.OTHER, f"diversion {code}")
        return
    for question in request.own_questions(f"diversion {code}", Matter.OTHER):
        asking.close(request.turn, question)
    if on:
        _divert(request, incident, code)
    else:
        was_on = code in incident.diversions.on
        if was_on:
            publish(request.turn, DiversionSet(incident.id, code, None))
        passed = pass_to_base(request, request.line) if cursor else None
        request.reply(say("diversion.lifted", hospital=code, was_on=was_on), passed)


def _read_diversion(request: Request) -> tuple[str, bool | None]:
    """The hospital may come before or after `on`, and a hospital need not name itself."""
    cursor, directory = request.cursor, request.turn.directory()
    ahead = cursor.fork()
    first = ahead.take().word if ahead.peek().word in ("on", "off") else None
    ahead.skip("at", "for")
    if request.own_hospital and not directory.read(ahead.fork()):
        return request.own_hospital, _on_or_off(cursor)
    cursor.place = ahead.place
    if not cursor:
        raise Refused(say("diversion.whose", switch=first or "on"))
    code = hospital_before(request, ("on", "off", "is"))
    if request.only_hospital not in (None, code):
        passed = pass_to_base(request, request.line)
        raise Refused(say("diversion.own_only", hospital=request.only_hospital, passed=passed))
    if first == "off":
        return code, None if cursor and not says_restored(cursor) else False
    return code, True if first else _on_or_off(cursor)


def _on_or_off(cursor: Cursor) -> bool | None:
    if cursor.peek().word in ("off", "lifted") and says_restored(cursor.fork(1)):
        cursor.take()
        return False
    return read_switch(cursor)


def _divert(request: Request, incident: Incident, code: str) -> None:
    turn, standing = request.turn, incident.diversions.on.get(code)
    request.cursor.skip_phrase("due to", "because of", "because", "for")
    reason = request.cursor.rest().rstrip(".") or None
    renewed = standing is not None and reason in (None, standing.reason)
    if standing and renewed:
        now = Diversion(standing.reason, standing.author, standing.at, turn.at)
    else:
        now = Diversion(reason, request.sender.id, turn.at, turn.at)
    publish(turn, DiversionSet(incident.id, code, now))
    inbound = [patient for each in open_incidents(request) for patient in each.roll.inbound(code)]
    request.reply(
        say(
            "diversion.set",
            hospital=code,
            reason=now.reason,
            renewed=renewed,
            inbound=phrases.tags(inbound),
            own=code == request.own_hospital,
        )
    )


def _show_diversions(request: Request, only: str | None) -> None:
    incident = _any_incident(request)
    codes = [code for code in incident.diversions.on if only in (None, code)]
    lines = [diversion_line(request.turn, incident, code) for code in codes]
    request.reply(
        "\n".join(lines) or say("diversion.none", hospital=only, own=only and only == request.own_hospital)
    )


def _any_incident(request: Request) -> Incident:
    """A diversion holds for every open incident, so it does not matter which."""
    incidents = open_incidents(request)
    if not incidents and request.own_hospital and request.cursor:
        request.reply(pass_to_base(request, request.line))
    return request.concerns(incidents[-1]) if incidents else incident_of(request)


@command("decon", roles=POSITIONS, examples={Role.IC: ("decon on chlorine", "decon off")}, needs_more=False)
def decon(request: Request) -> None:
    cursor, incident = request.cursor, incident_of(request)
    if set(cursor.words()) <= {"?"}:
        request.reply(say("decon.state", on=incident.decon))
        return
    on = read_switch(cursor)
    if on is None:
        unsure = mentions_off(cursor) or not _NO_AGENT.isdisjoint(cursor.words())
        line = "decon on" if unsure else f"decon on {cursor.rest().rstrip('?')}"
        options = [Option(say("decon.is_on"), line), Option(say("decon.is_off"), "decon off")]
        request.ask(say("decon.which", typed=phrases.quote(request.line)), options, Matter.OTHER, "decon")
        return
    agent = (cursor.rest().rstrip(".") or incident.agent) if on else None
    changed = (on, agent) != (incident.decon, incident.agent)
    if changed:
        publish(request.turn, DeconSet(incident.id, on, agent))
    request.reply(say("decon.set", on=on, agent=agent, changed=changed))


@command("surge", roles=CONTROL | COMMAND, examples={Role.BASE: ("surge burn", "surge kid", "surge off")})
def surge(request: Request) -> None:
    turn, cursor, known = request.turn, request.cursor, request.turn.region.plan.surges
    typed, on = phrases.quote(cursor.rest()), not mentions_off(cursor)
    cursor.skip("on", "off")
    word = cursor.peek().word
    name = next(
        (name for name in (word, word.removesuffix("s"), _SURGE_WORDS.get(word)) if name in known), None
    )
    if name:
        cursor.take()
    read_switch(cursor)
    if on and not name:
        raise Refused(say("surge.unknown", typed=typed, names=list(known)))
    if cursor:
        raise bad_line(request, "end")
    incident = incident_of(request)
    names = [name] if name else list(incident.hospitals.surges)
    if not on and not set(names) & set(incident.hospitals.surges):
        request.reply(say("surge.none", name=name))
        return
    for each in names:
        if on != (each in incident.hospitals.surges):
            publish(turn, SurgeSet(incident.id, each, on))
        request.reply(surge_news(turn, incident, each))
