"""The "aprs" channel."""

import asyncio
import logging
import time
from contextlib import suppress
from datetime import UTC, datetime

from adapters.channels.aprs import packets
from adapters.channels.aprs.awaited import Awaited
from adapters.channels.aprs.modem import Modem
from adapters.channels.aprs.packets import Message, Verdict
from adapters.channels.aprs.repeats import Heard, Repeats
from adapters.channels.settings import Settings
from bot.channel import Finding, Intake, Parcel, SendError, TryLater, Unreachable
from bot.messages import RADIO, Address, Incoming
from prompts import say

log = logging.getLogger(__name__)

ACK_AGAIN_SECONDS = 31  # Any sooner, and a digipeater would drop it as a copy of the last.
RECONNECT_SECONDS = 1
_BACKLOG = 500  # Beyond it a message is not acknowledged, and its sender tries again.


class Aprs:
    name = RADIO

    def __init__(self, settings: Settings, intake: Intake) -> None:
        self._call_sign = packets.station(settings.mcibot_callsign)
        self._path = [hop for hop in settings.mcibot_aprs_path.upper().split(",") if hop]
        self._timeout = settings.mcibot_provider_timeout
        self._modem = Modem(settings.mcibot_kiss_address, self._timeout, self._on_frame)
        self._intake = intake
        self._awaited = Awaited()
        self._repeats = Repeats()
        self._unstored: asyncio.Queue[Message] = asyncio.Queue(_BACKLOG)

    async def listen(self) -> None:
        """The air keeps no history: what was missed comes only if its sender tries again."""
        await self._modem.connect()
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._stay_connected())
            while True:
                message = await self._unstored.get()
                if heard := await self._store(message):
                    tasks.create_task(self._acknowledge(message, heard))

    async def send(self, parcel: Parcel) -> None:
        """Sent means that the station acknowledged it."""
        if not packets.can_carry(parcel.text):
            raise Unreachable(say("aprs.cannot_carry"))
        sent = self._awaited.track(parcel)
        if not sent.answered.is_set() and time.monotonic() >= sent.again_at:
            message = Message(self._call_sign, parcel.address.id, parcel.text, sent.id)
            await self._modem.transmit(packets.write(message, self._path))
            sent.transmitted(time.monotonic())
            with suppress(TimeoutError):
                async with asyncio.timeout(self._timeout):
                    await sent.answered.wait()
        if not sent.answered.is_set():
            raise TryLater(say("aprs.no_ack"), max(sent.again_at - time.monotonic(), 0))
        if not sent.accepted:
            raise Unreachable(say("aprs.rejected"))

    async def check(self) -> list[Finding]:
        """Transmits nothing."""
        try:
            await self._modem.connect()
        except SendError as error:
            return [
                Finding(False, say("channels.check_failed", provider="MCIBOT_KISS_ADDRESS", reason=error))
            ]
        others = [each for each in await self._intake.chats(self.name) if each != self._call_sign]
        return [
            Finding(True, say("aprs.check_modem", call_sign=self._call_sign, path=self._path)),
            Finding(bool(others), say("aprs.check_stations", count=len(others))),
        ]

    async def close(self) -> None:
        await self._modem.close()

    async def _stay_connected(self) -> None:
        while True:
            await self._modem.until_lost()
            log.warning("The connection to the radio modem was lost")
            while True:
                await asyncio.sleep(RECONNECT_SECONDS)
                with suppress(TryLater):
                    await self._modem.connect()
                    break
            log.info("The radio modem is back")

    def _on_frame(self, frame: bytes) -> None:
        packet = packets.read(frame)
        if packet is None or packet.to != self._call_sign or packet.source == self._call_sign:
            return
        if isinstance(packet, Verdict):
            self._awaited.answer(packet.source, packet.id, accepted=packet.accepted)
            return
        self._awaited.answer(packet.source, packet.reply_ack.removeprefix("}"), accepted=True)
        with suppress(asyncio.QueueFull):
            self._unstored.put_nowait(packet)

    async def _store(self, message: Message) -> Heard | None:
        sender = Address(self.name, message.source)
        try:
            if message.source not in await self._intake.chats(self.name):
                log.info("An unlisted station was not answered", extra={"station": message.source})
                return None
            heard = self._repeats.hear(message, time.time())
            await self._intake.receive(Incoming(heard.key, sender, sender, message.text, datetime.now(UTC)))
        except Exception as error:
            log.error("A radio message was not stored, and is not acknowledged: %s", type(error).__name__)
            return None
        return heard

    async def _acknowledge(self, message: Message, heard: Heard) -> None:
        now = time.monotonic()
        if message.id is None or (heard.acked_at or now) > now:
            return
        heard.acked_at = now if heard.acked_at is None else max(now, heard.acked_at + ACK_AGAIN_SECONDS)
        await asyncio.sleep(heard.acked_at - now)
        with suppress(SendError):  # The station will try again.
            await self._modem.transmit(packets.acknowledge(message, self._path))
