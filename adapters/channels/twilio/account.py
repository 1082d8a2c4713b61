"""Our Twilio account: its REST client, and the signature that proves a webhook came from it."""

import hmac
import json
import logging
from collections.abc import Awaitable, Callable, Mapping
from typing import Any
from urllib.parse import parse_qsl, urlencode

from fastapi import APIRouter, Request, Response
from multidict import MultiDict
from twilio.http.async_http_client import AsyncTwilioHttpClient
from twilio.request_validator import RequestValidator
from twilio.rest import Client

from adapters.channels.faults import attempt, retry_after
from adapters.channels.settings import Settings
from adapters.channels.twilio.errors import refusal

log = logging.getLogger(__name__)

Fields = Mapping[str, str]
Webhook = Callable[[Fields, Fields], Awaitable[Response]]  # Takes the form and the query.

SMS_PATH = "/twilio/sms"
STATUS_PATH = "/twilio/status"
VOICE_PATH = "/twilio/voice"

# Without this on a webhook's URL, Twilio retries only a failed connection, and only once.
RETRIES = "#rc=3&rp=ct,rt,5xx"

_MAX_WEBHOOK_BYTES = 64 * 1024  # Three times the longest text, percent-encoded.


class Account:
    def __init__(self, settings: Settings) -> None:
        self.number = settings.twilio_from
        self.public_url = settings.public_url
        self.timeout = settings.mcibot_provider_timeout
        self.signer = RequestValidator(settings.twilio_auth_token.get_secret_value())
        self._settings = settings
        self._client: Client | None = None

    @property
    def rest(self) -> Any:
        """The account's REST resources, whose requests raise SendError."""
        if self._client is None:  # Made on first use: its session needs a running loop.
            sid, token = self._settings.twilio_account_sid, self._settings.twilio_auth_token
            self._client = Client(sid, token.get_secret_value(), http_client=_Http(self.timeout))
            self._client.edge = self._client.region = None  # Either would rewrite the host below.
            self._client.api.base_url = self._settings.mcibot_twilio_api_url
        return self._client.api.v2010.account

    def callback(self, path: str, **query: object) -> str:
        """A URL for Twilio to call. The signature covers the query, so it can carry state."""
        return f"{self.public_url}{path}?{urlencode(query)}{RETRIES}"

    def router(self, webhooks: Mapping[str, Webhook]) -> APIRouter:
        """Routes that only a request signed by Twilio gets through."""
        router = APIRouter(include_in_schema=False)
        for path, webhook in webhooks.items():
            router.add_route(path, self._guard(path, webhook), methods=["POST"])
        return router

    async def close(self) -> None:
        if self._client is not None:
            client, self._client = self._client, None
            await client.http_client.close()

    def _guard(self, path: str, webhook: Webhook) -> Callable[[Request], Awaitable[Response]]:
        async def guarded(request: Request) -> Response:
            if (form := await self._signed_form(request, path)) is None:
                return Response(status_code=403)
            try:
                return await webhook(form, request.query_params)
            except Exception as error:  # Only its type is logged: a database error may quote the message.
                log.error("%s was not stored, and is not acknowledged: %s", path, type(error).__name__)
                return Response(status_code=503)

        return guarded

    async def _signed_form(self, request: Request, path: str) -> Fields | None:
        body = b""
        async for chunk in request.stream():
            body += chunk
            if len(body) > _MAX_WEBHOOK_BYTES:
                return None
        fields = parse_qsl(body.decode(errors="replace"), keep_blank_values=True)
        # Twilio signs the URL that it called. Behind a proxy that is not the one that we see.
        query = request.scope["query_string"].decode(errors="replace")
        url = self.public_url + path + (f"?{query}" if query else "")
        signature = request.headers.get("X-Twilio-Signature", "")
        return dict(fields) if self._is_signed(url, MultiDict(fields), signature) else None

    def _is_signed(self, url: str, form: MultiDict[str], signature: str) -> bool:
        """The SDK always signs twice, with the port and without. The URL as it stands nearly always fits."""
        expected = self.signer.compute_signature(url, form)
        return hmac.compare_digest(expected.encode(), signature.encode()) or bool(
            self.signer.validate(url, form, signature)
        )


class _Http(AsyncTwilioHttpClient):  # type: ignore[misc]
    """The SDK's client ignores its own time limit, and its exceptions drop Retry-After.

    Its defaults are otherwise the safe ones: its retries would post a text twice.
    """

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._seconds = seconds
        self.logger.setLevel(logging.WARNING)  # Below that it logs phone numbers.

    async def request(self, *args: Any, **kwargs: Any) -> Any:
        async with attempt("Twilio", self._seconds):
            response = await super().request(*args, **kwargs)
            if response.status_code >= 300:
                raise refusal(response.status_code, _code(response.text), retry_after(response.headers))
            json.loads(response.text)  # A captive portal answers 200 too.
            return response


def _code(body: str) -> int | None:
    try:
        return int(json.loads(body)["code"])
    except (ValueError, KeyError, TypeError):
        return None
