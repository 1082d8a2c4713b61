"""One Socket Mode connection, on which nothing is acknowledged until it is stored."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

from slack_bolt import BoltResponse
from slack_bolt.adapter.socket_mode.aiohttp import AsyncSocketModeHandler
from slack_bolt.async_app import AsyncApp
from slack_sdk.socket_mode.aiohttp import SocketModeClient

from adapters.channels.faults import attempt, patiently
from adapters.channels.slack.api import Api

log = logging.getLogger(__name__)

PING_SECONDS = 5
WATCH_SECONDS = 0.2


class _Handler(AsyncSocketModeHandler):
    async def handle(self, client: Any, req: Any) -> None:
        # An acknowledgement that meets a dead socket needs no traceback: Slack sends the message again.
        with suppress(ConnectionError):
            await super().handle(client, req)


@asynccontextmanager
async def connected(
    api: Api, store: Callable[[dict[str, Any]], Awaitable[None]]
) -> AsyncIterator[SocketModeClient]:
    async def store_then_acknowledge(body: dict[str, Any]) -> BoltResponse:
        try:
            await store(body)
        except Exception as error:
            log.error("A Slack message was not stored, and is not acknowledged: %s", type(error).__name__)
            return BoltResponse(status=500, body="")
        return BoltResponse(status=200, body="")

    url = await patiently(api.socket_url)
    # Bolt acknowledges before its listeners run, and drops an event if its authorization step fails.
    # This hook comes ahead of both.
    app = AsyncApp(
        name="mcibot",
        client=api.client,
        logger=api.client.logger,
        before_authorize=store_then_acknowledge,
        request_verification_enabled=False,  # Only HTTP requests are signed.
    )
    socket = _Handler(app, api.app_token, ping_interval=PING_SECONDS).client
    # Left to reconnect by itself, the SDK would hide the gap that we must catch up on.
    socket.default_auto_reconnect_enabled = False
    socket.wss_uri = url
    try:
        async with attempt("Slack", api.timeout):
            await socket.connect()  # type: ignore[no-untyped-call]
        yield socket
    finally:
        await socket.close()  # type: ignore[no-untyped-call]


async def until_lost(socket: SocketModeClient) -> None:
    """Also returns when Slack has had the SDK swap the connection for a new one."""
    session = socket.current_session
    while True:
        await asyncio.sleep(WATCH_SECONDS)
        if socket.current_session is not session or not await socket.is_connected():
            return
