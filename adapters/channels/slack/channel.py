"""The "slack" channel."""

import asyncio
import logging
from contextlib import suppress
from functools import partial

from adapters.channels.catch_up import CatchUp
from adapters.channels.faults import patiently
from adapters.channels.settings import Settings
from adapters.channels.slack import inbound, outbound, recordings
from adapters.channels.slack.api import Api
from adapters.channels.slack.connection import connected, until_lost
from adapters.channels.slack.history import History
from adapters.speech.notes import VoiceNotes
from bot.channel import File, Finding, Intake, Parcel, SendError
from bot.messages import Incoming
from prompts import say

log = logging.getLogger(__name__)

SCOPES = (
    "channels:history",
    "chat:write",
    "commands",
    "files:write",
    "groups:history",
    "im:history",
    "im:write",
    "mpim:history",
)
CATCH_UP_SECONDS = 5 * 60  # Each round costs a request a chat, and Slack allows about 50 a minute.
HOLD_SECONDS = 2  # How long live messages wait behind missed ones. Slack wants its answer in three.
UPLOAD_SECONDS = 15  # Beyond the usual limit for a request.


class Slack:
    name = "slack"

    def __init__(self, settings: Settings, intake: Intake, notes: VoiceNotes) -> None:
        self._settings = settings
        self._api = Api(settings)
        self._intake = intake
        self._notes = notes
        self._history = History(self._api, intake, self._hear)

    async def listen(self) -> None:
        bot = (await patiently(partial(self._api.call, "auth_test")))["user_id"]
        while True:
            await self._listen_until_lost(bot)
            log.info("The connection to Slack ended; opening another")

    async def send(self, parcel: Parcel) -> None:
        if parcel.file:
            await self._upload(parcel, parcel.file)
            return
        for post in outbound.posts(parcel):
            await self._api.call("chat_postMessage", **post)

    async def check(self) -> list[Finding]:
        return [*await self._check_bot(), await self._check_socket()]

    async def close(self) -> None:
        """Nothing stays open between requests, and `listen` closes its own socket."""

    async def _upload(self, parcel: Parcel, file: File) -> None:
        chat = parcel.address.id
        if chat.startswith(("U", "W")):  # A post may be addressed to a person, but a file only to a chat.
            chat = (await self._api.call("conversations_open", users=chat))["channel"]["id"]
        await self._api.call(
            "files_upload_v2", wait=UPLOAD_SECONDS, channel=chat, **outbound.upload(parcel, file)
        )

    async def _listen_until_lost(self, bot: str) -> None:
        catch_up = CatchUp(self.name, self._intake, partial(self._history.since, bot=bot))
        backlog_done = asyncio.Event()
        in_order = asyncio.Lock()  # The SDK handles envelopes concurrently.

        async def store(payload: inbound.Json) -> None:
            if message := inbound.translate(payload, bot):
                message = await self._hear(message, payload.get("event", {}))  # Typed messages may pass it.
                async with in_order:
                    await backlog_done.wait()
                    await self._intake.receive(message)

        # Connecting comes first, so that nothing falls between the history and the socket.
        async with connected(self._api, store) as socket, asyncio.TaskGroup() as tasks:
            keeping_up = tasks.create_task(catch_up.keep_up(CATCH_UP_SECONDS))
            try:
                with suppress(TimeoutError):
                    await asyncio.wait_for(catch_up.tried.wait(), HOLD_SECONDS)
            finally:
                backlog_done.set()
            await until_lost(socket)
            keeping_up.cancel()

    async def _hear(self, message: Incoming, post: inbound.Json) -> Incoming:
        if message.text or message.revises or not (recording := recordings.recording_in(post)):
            return message
        download = partial(patiently, partial(recordings.download, self._settings, recording.file))
        return await self._notes.hear(message, recording, download)

    async def _check_bot(self) -> list[Finding]:
        try:
            identity = await self._api.call("auth_test")
        except SendError as error:
            return [Finding(False, say("channels.check_failed", provider="SLACK_BOT_TOKEN", reason=error))]
        granted = identity.headers.get("x-oauth-scopes", "").replace(" ", "").split(",")
        needed = (*SCOPES, recordings.SCOPE) if self._notes.model else SCOPES
        missing = [scope for scope in needed if scope not in granted]
        return [
            Finding(True, say("channels.check_slack_bot", user=identity["user"], team=identity["team"])),
            Finding(not missing, say("channels.check_slack_scopes", missing=missing)),
        ]

    async def _check_socket(self) -> Finding:
        try:
            await self._api.socket_url()  # Not opened: Slack would hand it some of the service's messages.
        except SendError as error:
            return Finding(False, say("channels.check_failed", provider="SLACK_APP_TOKEN", reason=error))
        return Finding(True, say("channels.check_slack_socket"))
