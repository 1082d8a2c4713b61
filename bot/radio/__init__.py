"""What may go on the air, where anyone can listen.

Wording is built from the ledger's facts, and never from a message's text. A message that nothing here
recognises loses its radio address, so a new kind of message is private until someone words it.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from bot.messages import RADIO, Outgoing
from bot.radio import news
from prompts import say

if TYPE_CHECKING:
    from bot.turn import Turn


def fit_for_air(turn: "Turn", message: Outgoing) -> Outgoing:
    off_air = tuple(address for address in message.route if address.channel != RADIO)
    if off_air == message.route:
        return message
    wording = None if message.confidential else message.on_air or news.word(turn, message)
    if not wording:
        return replace(message, route=off_air, on_air=None)
    if incident := turn.ledger.incidents.get(message.incident or 0):
        wording = say("radio.marked", i=incident, several=len(turn.ledger.open) > 1, text=wording)
    return replace(message, on_air=wording)
