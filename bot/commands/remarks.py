"""Whatever else a hospital has to say goes to a person."""

from bot import phrases, privacy
from bot.commands.lookup import visible_incidents
from bot.messages import Kind
from bot.region.roles import Role
from bot.request import Request
from prompts import say


def pass_to_base(request: Request, text: str, hospital: str | None = None) -> str:
    """Returns what to tell the sender."""
    turn = request.turn
    incident = turn.ledger.incidents.get(request.answer.incident or 0) or next(
        iter(visible_incidents(request)), None
    )
    readers = turn.roster.holders([Role.BASE], incident) or turn.roster.holders([Role.DUTY], incident)
    source = hospital or request.own_hospital or request.sender.name
    shown = privacy.quotable(turn, text)
    turn.tell(readers, Kind.NOTICE, say("line.remark", source=source, text=shown), incident)
    if request.may(frozenset({Role.BASE})):
        return ""
    return phrases.sentence(
        say("line.passed" if readers else "line.nobody_to_pass_to"),
        say("private.left_out") if shown != text and not request.typed else None,
    )
