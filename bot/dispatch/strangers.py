"""A sender who is not on the roster changes nothing and learns nothing."""

from datetime import timedelta

from bot.commands.guests import admit, guest_id
from bot.language.tokens import Cursor
from bot.ledger.people import StrangerReported, StrangerTold
from bot.messages import Incoming, Kind, Outgoing
from bot.region.roles import Role
from bot.turn import Turn
from prompts import say

_TOLD_EVERY = timedelta(hours=1)


def meet(turn: Turn, message: Incoming, lines: list[str]) -> None:
    address, cursor = message.sender, Cursor(lines[0] if lines else "")
    if cursor.skip("join") and cursor:
        _answer(turn, message, admit(turn, address, cursor), Kind.REPLY)
        return
    told = turn.ledger.people.strangers_told.get(address)
    if told is None or turn.now - told >= _TOLD_EVERY:
        turn.record(StrangerTold(address))
        _answer(turn, message, say("guest.stranger", address=address), Kind.REFUSAL)
    incidents = turn.ledger.open_incidents()
    if incidents and not any(address in incident.strangers for incident in incidents):
        turn.record(StrangerReported(incidents[-1].id, address))
        turn.alert([Role.DUTY], say("guest.stranger_alert", address=address), incidents[-1])


def _answer(turn: Turn, message: Incoming, text: str | None, kind: Kind) -> None:
    room = turn.roster.room_at(message.chat)
    if text:
        to = room.id if room else guest_id(message.chat)
        turn.send(Outgoing(to, (message.chat,), kind, text, thread=message.thread, about_failure=True))
