"""A position changes hands: the new holder is briefed, and the rest learn whom to talk to."""

from bot import asking, phrases
from bot.ledger.conditions import BaseSet
from bot.ledger.incidents import Incident
from bot.ledger.posts import RoleHandedOver
from bot.ledger.questions import Matter
from bot.messages import Kind
from bot.region.model import Person
from bot.region.roles import COMMAND, CONTROL, Role
from bot.summaries import summary
from bot.telling.announcements import declaration
from bot.turn import Turn
from prompts import say


def handed_over(turn: Turn, event: RoleHandedOver) -> None:
    incident, role, roster = turn.ledger.incidents[event.incident], event.role, turn.roster
    before = {person.id: person for person in roster.people([role], incident)}
    turn.record(event)
    after = {person.id: person for person in roster.people([role], incident)}
    news = say(
        "post.news",
        name=incident.name,
        role=phrases.position(turn, role),
        holders=[person.name for person in after.values()],
    )
    for person in after.values():
        if person.id not in before:
            text = briefing(turn, incident, role, by=roster.name(turn.author))
            turn.tell([person], Kind.NOTICE, text, incident, urgent=True)
            _pass_on_approvals(turn, incident, person)
    relieved = [person for person in before.values() if person.id not in after]
    turn.tell(relieved, Kind.NOTICE, say("post.relieved", news=news), incident)
    others = roster.holders(CONTROL | COMMAND if role in CONTROL | COMMAND else COMMAND, incident)
    turn.tell((each for each in others if each.id not in before | after), Kind.NOTICE, news, incident)


def briefing(turn: Turn, incident: Incident, role: Role, by: str | None = None) -> str:
    return say(
        "post.briefing",
        role=phrases.position(turn, role),
        by=by,
        declaration=declaration(turn, incident),
        summary=summary(turn, incident, frozenset({role}))[0],
    )


def _pass_on_approvals(turn: Turn, incident: Incident, person: Person) -> None:
    """A crew that waits for a destination must not wait on someone who has left."""
    if person.roles.isdisjoint(CONTROL):
        return
    for asked in list(turn.ledger.questions.open.values()):
        question = asked.question
        waits = question.matter is Matter.APPROVAL and question.incident == incident.id
        if waits and person.id not in asked.first_numbers:
            asking.put(turn, question, [person])


def base_moved(turn: Turn, event: BaseSet) -> None:
    incident = turn.ledger.incidents[event.incident]
    before = incident.base_hospital or turn.region.base_hospital
    turn.record(event)
    after = incident.base_hospital or turn.region.base_hospital
    staff = [person for code in (before, after) if code for person in turn.roster.staff(code, incident)]
    news = say("post.base", name=incident.name, base=turn.region.plan.base, hospital=after)
    turn.tell([*turn.roster.holders(CONTROL | COMMAND, incident), *staff], Kind.NOTICE, news, incident)
