"""The only door between a drill and real phones. It opens for the players and for nobody else."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime

from adapters.drills.stage import Happening, Stage, Typed
from adapters.rehearsal.rehearsal import Sent
from bot import rules, sign_in
from bot.channel import Receipt
from bot.courier.limits import SMS, VOICE
from bot.desk import fold
from bot.messages import Address, Incoming, Outgoing
from prompts import say

_PRIVATE_CHANNELS = (SMS, VOICE, "slack", "telegram")  # Anyone can hear the radio.


class Switchboard:
    """Keeps the contract of `bot.channel.Intake`."""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._opened_at = datetime.now(UTC).replace(microsecond=0)  # Providers give whole seconds.
        self._players = {
            address: player
            for player in stage.cast.players
            for address in player.addresses
            if address.channel in _PRIVATE_CHANNELS
        }
        for address, player in list(self._players.items()):
            if address.channel == SMS:
                self._players[Address(VOICE, address.id)] = player

    def for_players(self, happenings: Iterable[Happening]) -> Iterator[Outgoing]:
        for happening in happenings:
            # The note about the packet would send its reader to the real service's database.
            if isinstance(happening, Sent) and not happening.message.packet:
                route = tuple(address for address in happening.message.route if address in self._players)
                if route:
                    yield replace(happening.message, route=route)

    async def receive(self, message: Incoming) -> None:
        stage, player = self._stage, self._players.get(message.sender)
        # An answer in a group would reach people who are not playing.
        if player is None or message.group or message.sent_at < self._opened_at:
            return
        self._players[message.chat] = player
        message = replace(message, sent_at=stage.now)  # The drill's clock may run fast.
        if self._opens_incident(message):
            stage.mishap("real", name=player.name)
            stage.cue(player, say("cue.not_for_real"))
            return
        stage.happenings.append(Typed(stage.now, player, message.text))
        answers = stage.rehearsal.desk.receive([message], stage.now)
        stage.happenings += (Sent(stage.now, None, self._without_link(answer)) for answer in answers)

    def _without_link(self, answer: Outgoing) -> Outgoing:
        """Nothing serves a drill's board, so the link would lead nowhere."""
        if sign_in.link_to(self._stage.ledger.guests.sign_ins.url, "") not in answer.text:
            return answer
        return replace(answer, text=say("turn.marked", drill=True, name=None, text=say("cue.no_board")))

    def _opens_incident(self, message: Incoming) -> bool:
        """Tried on a copy, since the desk would answer that hospitals had been alerted, and none would be."""
        desk = self._stage.rehearsal.desk
        ledger = fold(desk.store)
        rules.on_message(ledger, desk.region, message, self._stage.now, entropy=message.key)
        return len(ledger.incidents) > 1

    async def receipt(self, reference: str, receipt: Receipt, reason: str = "") -> None:
        if receipt is not Receipt.DELIVERED:
            self._stage.mishap("bounced", reason=reason)

    async def moved(self, old: Address, new: Address) -> None:
        """Only groups move, and a drill has none."""

    async def caught_up_to(self, channel: str) -> datetime:
        return self._opened_at

    async def mark_caught_up(self, channel: str, time: datetime) -> None:
        """A drill is never resumed."""

    async def chats(self, channel: str) -> list[str]:
        return [address.id for address in self._players if address.channel == channel]
