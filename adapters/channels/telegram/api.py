"""Telegram's Bot API, with every failure sorted into a SendError that cannot hold the token."""

import logging
import math
import warnings
from datetime import timedelta
from typing import Any

from telegram import Bot, error
from telegram.request import HTTPXRequest

from adapters.channels.faults import attempt
from adapters.channels.settings import Settings
from bot.channel import Moved, SendError, TryLater, Unreachable
from bot.messages import Address
from prompts import say

_WANTED = ["message", "edited_message", "callback_query"]


class Api:
    def __init__(self, settings: Settings) -> None:
        # Both log URLs, which hold the token, and PTB logs whole any answer that it cannot parse.
        logging.getLogger("httpx").setLevel(logging.WARNING)
        logging.getLogger("telegram").setLevel(logging.CRITICAL)
        # PTB advises its own get_updates (see `updates`), and warns of a change that `_refusal` allows for.
        warnings.filterwarnings("ignore", "Please use 'Bot.getUpdates'")
        warnings.filterwarnings("ignore", ".*`retry_after` will be of type")
        self._timeout = settings.mcibot_provider_timeout
        # `attempt` sets the one time limit.
        self._http = HTTPXRequest(read_timeout=None, write_timeout=None, connect_timeout=None)
        url = settings.mcibot_telegram_api_url.rstrip("/")
        self._bot = Bot(
            settings.telegram_bot_token.get_secret_value(),
            base_url=f"{url}/bot",
            base_file_url=f"{url}/file/bot",
            request=self._http,
            get_updates_request=self._http,
        )

    async def call(self, method: str, *, wait: float = 0, **arguments: Any) -> Any:
        """`method` is PTB's name for it, such as send_message."""
        async with attempt("Telegram", self._timeout + wait):
            try:
                return await getattr(self._bot, method)(**arguments)
            except error.TelegramError as fault:
                raise _refusal(fault) from None

    async def updates(self, offset: int | None) -> list[dict[str, Any]]:
        """Acknowledges all before `offset`. Raw, since one update that PTB cannot parse fails its batch."""
        wait = math.ceil(self._timeout)  # A short poll is also a quick way to notice a dead link.
        arguments = {"offset": offset, "timeout": wait, "allowed_updates": _WANTED}
        return list(await self.call("do_api_request", wait=wait, endpoint="getUpdates", api_kwargs=arguments))

    async def download(self, file_id: str) -> bytes:
        file = await self.call("get_file", file_id=file_id)
        async with attempt("Telegram", self._timeout):
            return await self._http.retrieve(file.file_path)

    async def close(self) -> None:
        await self._http.shutdown()


def _refusal(fault: error.TelegramError) -> SendError:
    match fault:
        case error.ChatMigrated():
            return Moved(Address("telegram", str(fault.new_chat_id)))
        case error.RetryAfter(retry_after=wait):
            seconds = wait.total_seconds() if isinstance(wait, timedelta) else wait
            return TryLater(_reason("rate_limited", 429), seconds)
        case error.Forbidden():
            return Unreachable(_reason("bot_blocked", 403))
        case error.InvalidToken():
            return Unreachable(_reason("credentials", 401))
        case error.Conflict():
            return TryLater(_reason("second_poller", 409))
        case error.BadRequest():  # A kind of NetworkError to PTB, but trying again would not help.
            return Unreachable(_reason("no_such_chat" if "not found" in fault.message else "refused", 400))
    return TryLater(_reason("provider_fault", type(fault).__name__))


def _reason(cause: str, code: object) -> str:
    return say("channels.fault", cause=say(f"channels.{cause}"), provider="Telegram", code=code)
