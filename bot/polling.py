"""Asking hospitals for beds."""

from collections.abc import Iterable

from bot.ledger.incidents import Incident, Phase
from bot.ledger.polls import Polled
from bot.ledger.state import Ledger
from bot.messages import Kind
from bot.turn import Turn
from prompts import say


def active(ledger: Ledger) -> list[Incident]:
    return [incident for incident in ledger.open_incidents() if incident.status is Phase.ACTIVE]


def involved(turn: Turn) -> list[str]:
    """The region's own hospitals, and those from outside that have been drawn in."""
    return [
        hospital.code
        for hospital in turn.region.hospitals
        if not hospital.mutual_aid
        or turn.ledger.polling(hospital.code).polled
        or any(code == hospital.code for code, _ in turn.ledger.beds.wards)
    ]


def poll(
    turn: Turn, incident: Incident, codes: Iterable[str], *, lead: str = "", afresh: bool = False
) -> list[str]:
    """Returns the hospitals that were polled: those that have someone to ask."""
    polled = [code for code in codes if turn.roster.staff(code, incident)]
    if polled:
        turn.record(Polled(incident.id, tuple(polled), afresh))
    for code in polled:
        ask(turn, incident, code, lead=lead)
    return polled


def ask(turn: Turn, incident: Incident, code: str, *, lead: str = "", again: bool = False) -> None:
    incidents = turn.ledger.open_incidents()
    text = say(
        "beds.poll",
        lead=lead,
        again=again,
        names=[i.name for i in active(turn.ledger) or [incident]],
        inbound=sum(i.roll.inbound_count(code) for i in incidents),
    )
    # A poll that also breaks the news must never be replaced by a later one.
    turn.tell(turn.roster.staff(code, incident), Kind.POLL, text, incident, topic=None if lead else "poll")


def silent(turn: Turn) -> list[str]:
    """Those that owe an answer and have had time to give it."""
    return [
        code
        for code, polling in turn.ledger.polls.items()
        if polling.silent_since and polling.reminded and turn.region.hospital(code)
    ]
