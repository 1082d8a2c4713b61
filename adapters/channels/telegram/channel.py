"""The "telegram" channel."""

import asyncio
import logging
import time
from contextlib import suppress
from functools import partial

from adapters.channels.faults import patiently
from adapters.channels.settings import Settings
from adapters.channels.telegram import inbound, outbound
from adapters.channels.telegram.api import Api
from adapters.speech.notes import Recording, VoiceNotes
from bot.channel import Finding, Intake, Parcel, SendError
from bot.messages import Address, Incoming
from prompts import say

log = logging.getLogger(__name__)

WARN_AGAIN_SECONDS = 10 * 60
SPINNER_SECONDS = 2
LOOK_PAST_SECONDS = 0.3  # Between polls while a voice note is being heard, since they return at once.
UPLOAD_SECONDS = 15  # Beyond the usual limit for a request.


class Telegram:
    name = "telegram"

    def __init__(self, settings: Settings, intake: Intake, notes: VoiceNotes) -> None:
        self._api = Api(settings)
        self._intake = intake
        self._notes = notes
        self._hearing: dict[int, asyncio.Task[None]] = {}  # Voice notes not yet stored, by update.
        self._quiet_until: dict[Address, float] = {}

    async def listen(self) -> None:
        """Telegram keeps an update until a later poll asks past it, so polling is also the catching up."""
        me = await patiently(partial(self._api.call, "get_me"))
        try:
            await self._poll(inbound.Identity(me.id, me.username))
        finally:
            while self._hearing:
                self._hearing.popitem()[1].cancel()

    async def send(self, parcel: Parcel) -> None:
        if parcel.file:
            await self._api.call(
                "send_document", wait=UPLOAD_SECONDS, **outbound.document(parcel, parcel.file)
            )
            return
        for message in outbound.messages(parcel):
            await self._api.call("send_message", **message)

    async def check(self) -> list[Finding]:
        try:
            me = await self._api.call("get_me")
            webhook = await self._api.call("get_webhook_info")
        except SendError as error:
            return [Finding(False, say("channels.check_failed", provider="TELEGRAM_BOT_TOKEN", reason=error))]
        reads_groups, polled = bool(me.can_read_all_group_messages), not webhook.url
        return [
            Finding(True, say("channels.check_telegram_bot", username=me.username)),
            Finding(reads_groups, say("channels.check_telegram_privacy", ok=reads_groups)),
            Finding(polled, say("channels.check_telegram_webhook", ok=polled)),
        ]

    async def close(self) -> None:
        await self._api.close()

    async def _poll(self, bot: inbound.Identity) -> None:
        """Typed messages pass a voice note, but none is acknowledged until the note is stored too."""
        offset = None
        taken: list[int] = []
        while True:
            updates = await patiently(partial(self._api.updates, offset))
            for update in updates:
                if update["update_id"] not in taken:
                    await self._take(update, bot)
            taken = [update["update_id"] for update in updates]
            await self._collect_notes()
            # No offset is kept beyond its batch: after an idle week the next id may be a lower one.
            offset = min(self._hearing, default=taken[-1] + 1 if taken else None)

    async def _collect_notes(self) -> None:
        if self._hearing:
            await asyncio.wait(self._hearing.values(), timeout=LOOK_PAST_SECONDS)
        for id in [id for id, note in self._hearing.items() if note.done()]:
            self._hearing.pop(id).result()  # Raises if it was not stored.

    async def _store_note(self, message: Incoming, recording: Recording) -> None:
        download = partial(patiently, partial(self._api.download, recording.file))
        await self._intake.receive(await self._notes.hear(message, recording, download))

    async def _take(self, update: inbound.Json, bot: inbound.Identity) -> None:
        try:
            found = inbound.translate(update, bot)
        except (AttributeError, LookupError, OverflowError, TypeError, ValueError) as error:
            # It would come again forever, ahead of every other message.
            log.error("Skipped Telegram update %s, which is malformed: %r", update["update_id"], type(error))
            return
        match found:
            case Incoming(text="") if recording := inbound.recording_in(update):
                self._hearing[update["update_id"]] = asyncio.create_task(self._store_note(found, recording))
            case Incoming():
                await self._intake.receive(found)
            case inbound.Migration(old, new):
                await self._intake.moved(old, new)
            case inbound.Anonymous():
                await self._warn(found)
        if press := update.get("callback_query"):
            # This only stops the button's spinner, and must not keep the next message waiting.
            with suppress(SendError, TimeoutError):
                async with asyncio.timeout(SPINNER_SECONDS):
                    await self._api.call("answer_callback_query", callback_query_id=press["id"])

    async def _warn(self, post: inbound.Anonymous) -> None:
        """Someone who is not heard must know it. Ordinary talk draws the warning only now and then."""
        if post.addressed or time.monotonic() >= self._quiet_until.get(post.chat, 0):
            with suppress(SendError):
                await self.send(Parcel("", post.chat, say("channels.anonymous"), thread=post.thread))
                self._quiet_until[post.chat] = time.monotonic() + WARN_AGAIN_SECONDS
