"""`role`, `roles`, `base` and `card`: who holds each position, and what it asks of them."""

from bot import phrases
from bot.commands.declaration import command
from bot.commands.hospital_lines import not_understood
from bot.commands.lookup import bad_line, incident_of, need_end, need_hospital, open_incidents
from bot.language import words
from bot.language.positions import near_people, people_called, read_role
from bot.ledger.conditions import BaseSet
from bot.ledger.incidents import Incident
from bot.ledger.posts import Post, RoleHandedOver
from bot.ledger.questions import Matter, Option, Pins
from bot.region.model import Person
from bot.region.roles import COMMAND, CONTROL, EVERYONE, POSITIONS, SCENE, Role
from bot.request import Refused, Request, Waiting
from bot.telling.posts import briefing
from bot.telling.publishing import publish
from prompts import say

_POSTS = [role for role in Role if role not in (Role.CREW, Role.HOSPITAL)]
# They see every name, so a commander cannot take them or give them to a guest.
_GUARDED = frozenset({Role.DUTY, Role.REUNIFICATION})


@command(
    "role",
    roles=frozenset(_POSTS),
    examples={
        **{post: (f"role {post} to ic",) for post in _POSTS},
        **dict.fromkeys((*sorted(COMMAND), Role.MEDCOMM), ("role medcomm to transport",)),
        **dict.fromkeys((Role.BASE, Role.DUTY), ("role base to duty",)),
    },
)
def role(request: Request) -> None:
    turn, cursor = request.turn, request.cursor
    post = read_role(cursor, turn.region.plan.base)
    if post is None or post not in _POSTS:
        raise Refused(say("post.no_role", typed=phrases.quote(cursor.rest() or request.line), roles=_POSTS))
    if not _may_give(request, post):
        raise Refused(say("post.not_yours", role=post, guarded=post in _GUARDED))
    cursor.skip_all(("to", "is", "now", ">"))
    if not cursor:
        raise bad_line(request, "a person")
    incident = incident_of(request)
    person = _person(request, incident, post)
    if post in _GUARDED | {Role.BASE} and turn.roster.guest_of(person):
        raise Refused(say("post.guest", role=post))
    _hand_over(request, incident, post, [person])


def _may_give(request: Request, post: Role) -> bool:
    """The EMS agency may relieve the base hospital without being asked."""
    held = request.sender.roles
    if post in _GUARDED:
        return post in held or Role.DUTY in held
    return post in held or request.may(COMMAND) or (post is Role.BASE and Role.DUTY in held)


def _person(request: Request, incident: Incident, post: Role) -> Person:
    if request.cursor.words() in (["me"], ["myself"]):
        return request.sender
    typed, people = request.cursor.rest(), request.turn.roster.people(EVERYONE, incident)
    found = people_called(typed, people)
    if len(found) == 1:
        return found[0]
    if not (found := found or near_people(typed, people)):
        raise Refused(say("post.no_person", typed=phrases.quote(typed), role=post))
    options = [Option(person.name, f"role {post} to {person.id}", Pins(incident.id)) for person in found[:5]]
    options.append(Option(say("question.neither", count=len(options))))
    request.ask(say("post.which_person", typed=phrases.quote(typed)), options, Matter.OTHER, f"role {post}")
    raise Waiting


def _hand_over(request: Request, incident: Incident, post: Role, to: list[Person]) -> None:
    turn, ids = request.turn, tuple(person.id for person in to)
    holders = turn.roster.people([post], incident)
    relieved = [person for person in holders if person.id not in ids]
    new = [id for id in ids if all(id != holder.id for holder in holders)]
    if relieved or new:
        earlier = incident.posts.get(post, Post((), ())).relieved
        out = tuple(id for id in (*earlier, *(person.id for person in relieved)) if id not in ids)
        publish(turn, RoleHandedOver(incident.id, post, Post(ids, out)))
    if request.sender.id in new:
        request.reply(briefing(turn, incident, post))
        return
    request.reply(
        say(
            "post.handed",
            holders=[person.name for person in to],
            role=phrases.position(turn, post),
            already=not relieved and not new,
            relieved=[person.name for person in relieved],
            briefed=bool(new),
        )
    )


@command("roles", roles=EVERYONE - {Role.HOSPITAL}, examples={Role.IC: ("roles",)}, needs_more=False)
def roles(request: Request) -> None:
    request.cursor.skip("?")
    need_end(request)
    turn, incident = request.turn, incident_of(request)
    names = {post: [person.name for person in turn.roster.people([post], incident)] for post in _POSTS}
    held = {_listed_as(request, post): people for post, people in names.items() if people}
    unfilled = [post for post in _POSTS if post in CONTROL | COMMAND | SCENE and not names[post]]
    request.reply(say("post.list", name=incident.name, held=held, unfilled=unfilled))


def _listed_as(request: Request, post: Role) -> str:
    """By the word that `role` takes, with the plan's own for base if that is another."""
    called = request.turn.region.plan.base
    return f"{post} ({called})" if post is Role.BASE and post not in called.lower() else post


@command("base", roles=POSITIONS, examples={Role.MEDCOMM: ("base LRHMC",)}, needs_more=False)
def base(request: Request) -> None:
    turn, cursor = request.turn, request.cursor
    cursor.skip_all(("hospital", "is", "now", "to", "?"))
    if cursor and not (turn.directory().read(cursor.fork()) or turn.directory().near(cursor.rest())):
        raise bad_line(request, "hospital")
    code = need_hospital(request) if cursor else None
    need_end(request)
    incident = incident_of(request)
    if code and code != (incident.base_hospital or turn.region.base_hospital):
        publish(turn, BaseSet(incident.id, code))
        if own := [p for p in turn.region.people if p.hospital == code and Role.BASE in p.roles]:
            _hand_over(request, incident, Role.BASE, own)
    holders = turn.roster.people([Role.BASE], incident)
    elsewhere = code and code != turn.region.base_hospital and all(p.hospital != code for p in holders)
    staff = turn.roster.staff(code, incident) if code and elsewhere else []
    request.reply(
        say(
            "post.base_is",
            base=turn.region.plan.base,
            hospital=incident.base_hospital or turn.region.base_hospital,
            holders=[person.name for person in holders],
        ),
        say("post.base_hint", person=staff[0].id) if staff else None,
    )


@command("card", roles=EVERYONE, examples={Role.TRIAGE: ("card", "card staging")}, needs_more=False)
def card(request: Request) -> None:
    cursor, plan = request.cursor, request.turn.region.plan
    cursor.skip_all(words.COURTESY | {"for", "?"})
    asked = read_role(cursor, plan.base) if cursor else None
    if cursor:
        raise not_understood(request)
    level = next((incident.level for incident in reversed(open_incidents(request))), None)
    for post in [asked] if asked else [post for post in Role if post in request.sender.roles]:
        duties = say(f"card.{post}", base=plan.base).split("\n") + list(plan.cards.get(post, ()))
        if post in CONTROL - {Role.DUTY}:
            pickers = [phrases.position(request.turn, picker) for picker in plan.pickers(level)]
            duties.append(say("card.picks", pickers=pickers))
        if post in POSITIONS:
            duties.append(say("card.log"))
        request.reply(say("card.card", title=phrases.position(request.turn, post), duties=duties))
