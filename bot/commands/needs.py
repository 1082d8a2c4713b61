"""`need`, `fill` and `needs`: numbered requests."""

from dataclasses import replace
from datetime import timedelta

from bot import phrases
from bot.commands.declaration import command
from bot.commands.lookup import bad_line, incident_of
from bot.commands.remarks import pass_to_base
from bot.language import words
from bot.language.numbers import read_number
from bot.language.wants import read_want, read_withdrawal
from bot.ledger.incidents import Incident
from bot.ledger.questions import Matter
from bot.ledger.scene import Need, NeedSet
from bot.levels import raise_level
from bot.messages import Kind
from bot.region.roles import POSITIONS, Role
from bot.request import Request
from bot.summaries.scene import open_requests
from bot.telling.publishing import publish
from bot.telling.scene import fillers
from prompts import say

_ASKERS = POSITIONS | {Role.HOSPITAL}
_SAME_REQUEST = timedelta(minutes=5)  # The same words again so soon are a resend, not a second order.
_NOT_FILLED = (
    words.HEDGES
    | words.CANCELS
    | words.bag("? can't cant cannot unable won't wont denied partial partly only")
)


@command(
    "need",
    roles=_ASKERS | {Role.CREW},
    examples={Role.TRANSPORT: ("need 5 ambulances",), Role.HOSPITAL: ("need 10 units O neg",)},
    basic_for=frozenset({Role.SUPPLY, Role.GROUP}),
)
def need(request: Request) -> None:
    if request.may(_ASKERS) and (number := read_withdrawal(request.cursor)) is not None:
        _withdraw(request, incident_of(request), number)
        return
    turn, want, text = request.turn, read_want(request.cursor), request.cursor.rest().rstrip(".")
    if want is None or not request.may(_ASKERS) or not turn.ledger.open:
        _pass_on(request)
        return
    incident, hospital = incident_of(request), request.own_hospital
    for earlier in open_requests(incident):
        resent = (earlier.author, earlier.text.lower()) == (request.sender.id, text.lower())
        if resent and turn.at - earlier.at < _SAME_REQUEST:
            request.reply(say("need.already", need=earlier))
            return
    new = Need(incident.scene.last_need + 1, text, turn.at, request.sender.id, hospital)
    if not hospital:
        new = replace(new, ambulances=want.ambulances, for_units=want.for_units)
    publish(turn, NeedSet(incident.id, new, "asked"))
    raise_level(turn, incident)
    request.reply(say("need.made", need=new, told=_reached(request, incident, fillers(turn, incident, new))))


def _withdraw(request: Request, incident: Incident, number: int) -> None:
    if asked := _still_open(request, incident, number):
        publish(request.turn, NeedSet(incident.id, asked, "withdrawn"))
        request.reply(say("need.withdrawn", need=asked))


def _pass_on(request: Request) -> None:
    """`need help` cannot be filled or numbered, and must still reach a person."""
    turn = request.turn
    if request.own_hospital:
        request.reply(say("need.unnumbered"), pass_to_base(request, request.line))
        return
    incident = incident_of(request)
    roles = [Role.MEDCOMM, Role.GROUP if turn.roster.people([Role.GROUP], incident) else Role.IC]
    text = say("line.remark", source=request.sender.name, text=request.line)
    turn.tell(turn.roster.holders(roles, incident), Kind.NOTICE, text, incident, urgent=True)
    request.reply(say("need.unnumbered"), say("need.passed", told=_reached(request, incident, roles)))


def _reached(request: Request, incident: Incident, roles: list[Role]) -> list[Role]:
    roster = request.turn.roster
    return [
        role
        for role in roles
        if any(each.id != request.sender.id for each in roster.holders([role], incident))
    ]


@command(
    "fill",
    aliases=("filled",),
    roles=_ASKERS,
    examples={Role.SUPPLY: ("fill 1", "fill 1 on the next engine")},
    basic_for=frozenset({Role.SUPPLY}),
)
def fill(request: Request) -> None:
    numbers = _read_numbers(request)
    if not numbers:
        if request.only_hospital:
            request.reply(pass_to_base(request, request.line))
        raise bad_line(request, "a request's number")
    incident = incident_of(request)
    for number in numbers:
        _fill(request, incident, number)


def _read_numbers(request: Request) -> list[int]:
    """`3 4` are two requests. In `3, 20 backboards` the rest is a note."""
    cursor = request.cursor
    cursor.skip("request", "requests", "number", "need")
    first = read_number(cursor)
    if first is None:
        return []
    ahead, numbers = cursor.fork(), [first]
    while ahead:
        ahead.skip("and", "&")
        if (number := read_number(ahead)) is None:
            return [first]
        numbers.append(number)
    cursor.place = ahead.place
    return list(dict.fromkeys(numbers))


def _fill(request: Request, incident: Incident, number: int) -> None:
    turn, asked = request.turn, _still_open(request, incident, number)
    if asked is None:
        return
    if not _NOT_FILLED.isdisjoint(request.cursor.words()):
        text = say("need.fill_sure", need=asked)
        request.confirm(text, say("need.it_is"), "filled", Matter.OTHER, f"request {number}")
    note = request.cursor.rest().rstrip(".") or None
    filled = replace(asked, filled_at=turn.at, filled_by=request.sender.id, note=note)
    publish(turn, NeedSet(incident.id, filled, "filled"))
    request.reply(say("need.filled", need=filled, by=request.sender.name))


def _still_open(request: Request, incident: Incident, number: int) -> Need | None:
    """If it is not, the sender is told why."""
    turn, asked = request.turn, incident.scene.needs.get(number)
    if asked is None or not _may_see(request, asked):
        others = [str(each.number) for each in open_requests(incident) if _may_see(request, each)]
        request.refuse(say("need.unknown", number=number, open=phrases.listed(others)))
    elif asked.filled_at:
        by, time = turn.roster.name(asked.filled_by), turn.clock(asked.filled_at)
        request.reply(say("need.was_filled", need=asked, by=by, time=time))
    else:
        return asked
    return None


@command(
    "needs",
    aliases=("requests",),
    roles=_ASKERS,
    examples={Role.SUPPLY: ("needs",)},
    needs_more=False,
    basic_for=frozenset({Role.SUPPLY}),
)
def needs(request: Request) -> None:
    turn = request.turn
    if not set(request.cursor.words()) <= words.COURTESY | {"?", "open", "list", "all"}:
        if request.cursor.peek().is_number or request.own_hospital:
            need(replace(request, keyword="need"))
            return
        raise bad_line(request, "end")  # `needs airway` is as likely about a patient.
    items = [
        say(
            "need.item",
            need=each,
            asker=each.hospital or turn.roster.name(each.author),
            time=turn.clock(each.at),
        )
        for each in open_requests(incident_of(request))
        if _may_see(request, each)
    ]
    request.reply(say("need.list", items=items))


def _may_see(request: Request, asked: Need) -> bool:
    return request.only_hospital is None or request.only_hospital == asked.hospital
