"""Slack's Web API, with every failure sorted into a SendError."""

import logging
from typing import Any

from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from adapters.channels.faults import attempt, retry_after
from adapters.channels.settings import Settings
from bot.channel import SendError, TryLater, Unreachable
from prompts import say

_PASSING = {
    "ratelimited": "rate_limited",
    "rate_limited": "rate_limited",
    "fatal_error": "provider_fault",
    "internal_error": "provider_fault",
    "request_timeout": "provider_fault",
    "service_unavailable": "provider_fault",
    "team_added_to_org": "provider_fault",
}
_LASTING = {
    "account_inactive": "credentials",
    "invalid_auth": "credentials",
    "not_authed": "credentials",
    "token_expired": "credentials",
    "token_revoked": "credentials",
    "channel_not_found": "no_such_chat",
    "is_archived": "no_such_chat",
    "user_disabled": "no_such_chat",
    "user_not_found": "no_such_chat",
    "not_in_channel": "not_in_chat",
}


class Api:
    def __init__(self, settings: Settings) -> None:
        self.timeout = settings.mcibot_provider_timeout
        self.app_token = settings.slack_app_token.get_secret_value()
        logger = logging.getLogger("slack_sdk")
        logger.setLevel(logging.ERROR)  # Below that the SDK logs what people write, and false alarms.
        self.client = AsyncWebClient(
            token=settings.slack_bot_token.get_secret_value(),
            base_url=settings.mcibot_slack_api_url.rstrip("/") + "/",
            retry_handlers=[],  # The default posts twice when a connection drops.
            logger=logger,
        )

    async def call(self, method: str, *, wait: float = 0, **arguments: Any) -> AsyncSlackResponse:
        """`method` is the SDK's name for it, such as chat_postMessage."""
        async with attempt("Slack", self.timeout + wait):
            try:
                response: AsyncSlackResponse = await getattr(self.client, method)(**arguments)
            except SlackApiError as error:
                raise _refusal(error.response) from None
            return response

    async def socket_url(self) -> str:
        return str((await self.call("apps_connections_open", app_token=self.app_token))["url"])


def _refusal(response: AsyncSlackResponse) -> SendError:
    code = response.data.get("error") if isinstance(response.data, dict) else None
    # With no code, the answer came from something in between and not from Slack.
    if code is None or code in _PASSING or response.status_code == 429 or response.status_code >= 500:
        cause = _PASSING.get(str(code), "provider_fault")
        return TryLater(_reason(cause, code or response.status_code), retry_after(response.headers))
    return Unreachable(_reason(_LASTING.get(code, "refused"), code))


def _reason(cause: str, code: object) -> str:
    return say("channels.fault", cause=say(f"channels.{cause}"), provider="Slack", code=code)
