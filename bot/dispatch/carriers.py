"""The words that SMS carriers keep for themselves. Whoever texts "cancel" has gone deaf."""

from bot.language.tokens import normalise
from bot.language.words import bag
from bot.ledger.people import ConsentChanged
from bot.messages import Incoming, Kind, Outgoing, Priority
from bot.region.model import Person
from bot.region.roles import Role
from bot.turn import Turn
from prompts import say

OPT_OUT = bag("stop stopall unsubscribe cancel end quit revoke optout")
OPT_IN = bag("start yes unstop")


def take_consent(turn: Turn, message: Incoming, person: Person | None) -> bool:
    """Returns whether the message was the carrier's business and none of the bot's."""
    word, address = normalise(message.text).strip().lower(), message.sender
    opted_out = address in turn.ledger.people.opted_out
    if address.channel != "sms" or not (word in OPT_OUT or (word in OPT_IN and opted_out)):
        return False
    if person is None or opted_out == (word in OPT_OUT):
        return True
    turn.record(ConsentChanged(address, opted_out=not opted_out))
    incident = next(reversed(turn.ledger.open.values()), None)
    others = tuple(other for other in turn.roster.route(person) if other != address)
    news = say(
        "delivery.opted_in" if opted_out else "delivery.opted_out",
        name=person.name,
        word=word.upper(),
        phone=address.id,
        others=others,
    )
    turn.alert([Role.BASE, Role.DUTY], news, incident)
    if opted_out or others:
        text = say("delivery.back_on" if opted_out else "delivery.you_opted_out", word=word.upper())
        route = (address, *others) if opted_out else others
        turn.send(Outgoing(person.id, route, Kind.REPLY, text, Priority.URGENT, about_failure=True))
    return True
