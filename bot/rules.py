"""The rules' front door. They read no clock, database or network: `now` is an argument.

Each function applies its events to the ledger as it goes, and returns them with the messages to send.
If one raises, or its outcome is not stored, the ledger must be folded again.
"""

from dataclasses import replace
from datetime import datetime, timedelta

from bot import phrases, sign_in
from bot.dispatch import message as dispatch
from bot.dispatch.carriers import OPT_IN, OPT_OUT
from bot.language.tokens import normalise
from bot.ledger.people import ChatMoved, CommunicationsTested, FloodRefused
from bot.ledger.sign_ins import BoardMoved, SignedOut
from bot.ledger.state import Ledger
from bot.messages import Address, Incoming, Kind, Outgoing
from bot.region.model import Region
from bot.roster import Recipient, Roster
from bot.telling import conclude, failures
from bot.timers import TIMERS, Timer
from bot.turn import Outcome, Turn
from prompts import say

__all__ = ["TIMERS", "Outcome", "Timer"]

_FLOOD_REFUSED_EVERY = timedelta(seconds=10)


def on_message(
    ledger: Ledger,
    region: Region,
    message: Incoming,
    now: datetime,
    *,
    original: str | None = None,
    entropy: str,
) -> Outcome:
    """`original` is the text of the message that this one edits; `entropy` is fresh and secret."""
    turn = Turn(ledger, region, now, min(message.sent_at, now))
    if message.chat.channel == sign_in.WEB and normalise(message.text).strip().lower() in OPT_OUT | OPT_IN:
        # No carrier saw it, so it must not opt the sender's phone out. A full stop makes it a plain word.
        message = replace(message, text=f"{message.text.strip()}.")
    dispatch.take(turn, message, original, entropy)
    return conclude(turn)


def on_fault(ledger: Ledger, region: Region, message: Incoming, now: datetime) -> Outcome:
    """A handler raised."""
    turn = Turn(ledger, region, now, now)
    if request := dispatch.begin(turn, message):
        request.refuse(say("line.fault", typed=phrases.quote(message.text[:200])))
        dispatch.answer(request)
    return turn.outcome()


def on_flood(ledger: Ledger, region: Region, message: Incoming, now: datetime) -> Outcome:
    """The sender is past the limit. Each refusal covers the next seconds too, so as not to answer in kind."""
    turn = Turn(ledger, region, now, now)
    if request := dispatch.begin(turn, message):
        last = ledger.people.floods_refused.get(request.sender.id)
        if last is None or now - last >= _FLOOD_REFUSED_EVERY:
            turn.record(FloodRefused())
            typed = phrases.quote(message.text[:200])
            request.refuse(say("line.flood", limit=region.messages_per_minute, typed=typed))
            dispatch.answer(request)
    return turn.outcome()


def next_deadline(ledger: Ledger, region: Region) -> datetime | None:
    return min((time for timer in TIMERS for time in timer.deadlines(ledger, region)), default=None)


def on_clock(ledger: Ledger, region: Region, now: datetime, timer: Timer) -> Outcome:
    turn = Turn(ledger, region, now, now)
    timer.fire(turn)
    return conclude(turn)


def on_undelivered(ledger: Ledger, region: Region, outgoing: Outgoing, now: datetime) -> Outcome:
    turn = Turn(ledger, region, now, now)
    if not outgoing.about_failure:
        failures.report(turn, outgoing)
    return turn.outcome()


def on_moved(ledger: Ledger, region: Region, old: Address, new: Address, now: datetime) -> Outcome:
    turn = Turn(ledger, region, now, now)
    if ledger.people.moved.get(old) != new:
        turn.record(ChatMoved(old, new))
    return turn.outcome()


def on_communications_test(ledger: Ledger, region: Region, now: datetime) -> Outcome:
    turn = Turn(ledger, region, now, now)
    turn.record(CommunicationsTested(tuple(person.id for person in region.people)))
    turn.tell(region.people, Kind.NOTICE, say("delivery.test", region=region.name), None)
    return turn.outcome()


def on_board_served(ledger: Ledger, region: Region, url: str, now: datetime) -> Outcome:
    turn = Turn(ledger, region, now, now)
    if ledger.guests.sign_ins.url != url:
        turn.record(BoardMoved(url))
    return turn.outcome()


def on_link_wanted(
    ledger: Ledger, region: Region, person: str, token: str, life: timedelta, now: datetime
) -> Outcome:
    """An operator asked for it, and will hand it over."""
    turn = Turn(ledger, region, now, now)
    if holder := turn.roster.person(person):
        sign_in.issue(turn, holder, holder.addresses[0], token, life)
    return turn.outcome()


def on_link_used(ledger: Ledger, region: Region, token: str, secret: str, now: datetime) -> Outcome:
    """If the link is good, `secret` opens the board from now on."""
    turn = Turn(ledger, region, now, now)
    sign_in.redeem(turn, token, secret)
    return turn.outcome()


def on_sign_out(ledger: Ledger, region: Region, digests: list[str], now: datetime) -> Outcome:
    turn = Turn(ledger, region, now, now)
    if digests:
        turn.record(SignedOut(tuple(digests)))
    return turn.outcome()


def private_chats(ledger: Ledger, region: Region, channel: str) -> list[str]:
    """The rooms and people on a channel, whose chats may hold messages that were missed."""
    roster = Roster(ledger, region)
    known: list[Recipient] = [*region.people, *region.rooms]
    addresses = [address for recipient in known for address in roster.route(recipient)]
    addresses += [chat for chat, incident in ledger.people.rooms.items() if incident in ledger.open]
    addresses += [address for address in ledger.guests.at if roster.person_at(address)]
    return list(dict.fromkeys(address.id for address in addresses if address.channel == channel))
