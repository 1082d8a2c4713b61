"""Reads what was posted or edited in the bot's chats while it was away."""

import logging
from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from adapters.channels.faults import patiently
from adapters.channels.slack import inbound
from adapters.channels.slack.api import Api
from bot.channel import Intake, Unreachable
from bot.messages import Incoming

log = logging.getLogger(__name__)

# The history lists a new reply or edit only under the older post that it belongs to.
LOOK_BACK = timedelta(hours=12)

Hear = Callable[[Incoming, inbound.Json], Awaitable[Incoming]]  # Puts a voice note's words in its message.


class History:
    def __init__(self, api: Api, intake: Intake, hear: Hear) -> None:
        self._api = api
        self._intake = intake
        self._hear = hear
        self._direct: dict[str, str] = {}  # A user's id to the id of their direct messages.

    async def since(self, start: datetime, bot: str) -> list[Incoming]:
        found = []
        for chat in await self._intake.chats("slack"):
            try:
                channel = await self._channel(chat)
                posts = await self._posts(channel, start)
            except Unreachable as error:  # One closed chat must not hold up the rest.
                log.warning("Cannot read the history of Slack chat %s: %s", chat, error)
                continue
            # Slack keeps only the latest text. The intake knows whether it has the post already.
            for post in posts:
                for message in (inbound.message(channel, post, bot), inbound.edit(channel, post, bot)):
                    if message and message.sent_at >= start:
                        found.append(await self._hear(message, post))
        return found

    async def _channel(self, chat: str) -> str:
        if chat.startswith(("U", "W")) and chat not in self._direct:
            opened = await patiently(partial(self._api.call, "conversations_open", users=chat))
            self._direct[chat] = opened["channel"]["id"]
        return self._direct.get(chat, chat)

    async def _posts(self, channel: str, start: datetime) -> list[inbound.Json]:
        oldest = f"{(start - LOOK_BACK).timestamp():.6f}"
        posts = await self._pages("conversations_history", channel=channel, oldest=oldest)
        for thread in [
            post["ts"] for post in posts if float(post.get("latest_reply", 0)) >= start.timestamp()
        ]:
            try:
                posts += await self._pages("conversations_replies", channel=channel, ts=thread)
            except Unreachable as error:
                log.warning("Cannot read a thread in Slack chat %s: %s", channel, error)
        return posts

    async def _pages(self, method: str, **arguments: Any) -> list[inbound.Json]:
        posts, cursor = [], None
        while True:
            page = await patiently(partial(self._api.call, method, cursor=cursor, limit=200, **arguments))
            posts += page["messages"]
            if not (cursor := (page["response_metadata"] or {}).get("next_cursor")):
                return posts
