"""What may go on the air, where anyone can listen.

Wording is built from the ledger's facts, and never from a message's text. A message that nothing here
recognises loses its radio address, so a new kind of message is private until someone words it.
"""

from dataclasses import replace
from typing import TYPE_CHECKING

from bot import airwaves
from bot.messages import Outgoing
from bot.radio import news
from prompts import say

if TYPE_CHECKING:
    from bot.turn import Turn


def fit_for_air(turn: "Turn", message: Outgoing) -> Outgoing:
    if not airwaves.has_radio(message.route):
        return message
    wording = None if message.confidential else airwaves.wording_of(message.route) or news.word(turn, message)
    if wording and (incident := turn.ledger.incidents.get(message.incident or 0)):
        wording = say("radio.marked", i=incident, several=len(turn.ledger.open) > 1, text=wording)
    return replace(message, route=airwaves.with_wording(message.route, wording))
