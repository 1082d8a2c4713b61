"""Keeping bed figures fresh, and chasing the hospitals that do not answer."""

from datetime import datetime

from bot import polling
from bot.ledger.incidents import Incident
from bot.ledger.polls import Polling, PollRepeated, SilenceEscalated
from bot.ledger.state import Ledger
from bot.messages import Address, Kind, Outgoing, Priority
from bot.region.model import Region, Timers
from bot.region.roles import Role
from bot.roster import Roster, phone
from bot.turn import Turn
from prompts import say


def deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    return [time for steps in _schedule(ledger, region).values() for time in steps.values()]


def chase(turn: Turn) -> None:
    schedule = _schedule(turn.ledger, turn.region)
    renew, remind, escalate = (
        [code for code, steps in schedule.items() if step in steps and steps[step] <= turn.now]
        for step in ("renew", "remind", "escalate")
    )
    if not (renew or remind or escalate):
        return
    incident = polling.active(turn.ledger)[-1]
    if remind:
        turn.record(PollRepeated(incident.id, tuple(remind)))
    for code in remind:
        if code not in renew:
            polling.ask(turn, incident, code, again=True)
    if escalate:
        _escalate(turn, incident, escalate)
    for code in renew:
        polling.poll(turn, _staffed_for(turn.roster, code) or incident, [code])


def _schedule(ledger: Ledger, region: Region) -> dict[str, dict[str, datetime]]:
    roster = Roster(ledger, region)
    return {
        code: _steps(state, region.timers)
        for code, state in ledger.polls.items()
        if state.polled and _staffed_for(roster, code)
    }


def _staffed_for(roster: Roster, code: str) -> Incident | None:
    return next((i for i in reversed(polling.active(roster.ledger)) if roster.staff(code, i)), None)


def _steps(state: Polling, timers: Timers) -> dict[str, datetime]:
    steps = {}
    if state.heard_or_asked_at:
        steps["renew"] = state.heard_or_asked_at + timers.repoll
    if state.silent_since and not state.reminded:
        steps["remind"] = state.silent_since + timers.remind
    if state.silent_since and not state.escalated:
        steps["escalate"] = state.silent_since + timers.escalate
    return steps


def _escalate(turn: Turn, incident: Incident, codes: list[str]) -> None:
    turn.record(SilenceEscalated(incident.id, tuple(codes)))
    turn.alert([Role.BASE, Role.DUTY], say("beds.silent", name=incident.name, hospitals=codes), incident)
    for code in codes:
        numbers = [
            (person, number) for person in turn.roster.staff(code, incident) if (number := phone(person))
        ]
        for person, number in numbers[:1]:
            text = say("beds.call", name=incident.name)
            route = (Address("voice", number),)
            turn.send(Outgoing(person.id, route, Kind.ALERT, text, Priority.URGENT, incident=incident.id))
