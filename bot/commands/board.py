"""`board`: a link that signs the sender in, sent where nobody else can read it."""

from datetime import timedelta

from bot import sign_in
from bot.commands.declaration import command
from bot.commands.lookup import need_end, open_incidents
from bot.messages import Address, Kind, Outgoing
from bot.region.roles import EVERYONE, Role
from bot.request import Refused, Request
from prompts import say

# Not the radio or a call, which others hear; nor the board itself, or a stolen session could renew itself.
_PRIVATE = frozenset({"sms", "slack", "telegram", "console"})


@command("board", roles=EVERYONE, examples={Role.DUTY: ("board",)}, needs_more=False)
def board(request: Request) -> None:
    request.cursor.skip("link")
    need_end(request)
    turn, message = request.turn, request.message
    route = _private_route(request)
    if not route:
        raise Refused(say("board.no_private_address"))

    token = sign_in.token_from(f"{request.entropy} {len(turn.entries)}")
    sign_in.issue(turn, request.sender, message.sender, token)
    link = sign_in.link_to(turn.ledger.guests.sign_ins.url, token)
    # Not a part of the reply, which may go to a group or fall back on the radio.
    turn.send(
        Outgoing(
            to=request.sender.id,
            route=route,
            kind=Kind.REPLY,
            text=say("board.link", link=link, minutes=sign_in.LINK_LIFE // timedelta(minutes=1)),
            author=request.sender.id,
            incident=next((incident.id for incident in open_incidents(request) if incident.drill), None),
            confidential=True,
        )
    )
    if route[0] != message.chat:
        request.reply(say("board.sent_privately"))


def _private_route(request: Request) -> tuple[Address, ...]:
    message = request.message
    asked_from = message.sender if message.group else message.chat
    addresses = dict.fromkeys((asked_from, *request.turn.roster.route(request.sender)))
    return tuple(address for address in addresses if address.channel in _PRIVATE)
