"""Signed Twilio webhooks from many clients, each of which waits for one answer before it sends the next.

Requests are made beforehand and written to plain sockets, because the clients share a machine with the
server and an HTTP library would cost as much as the server does.
"""

import asyncio
import base64
import hmac
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median
from time import perf_counter
from urllib.parse import urlencode
from uuid import uuid4

from benchmarks.county import SENDERS, Text
from benchmarks.table import percentile, require
from tests.providers.twilio import ACCOUNT, NUMBER, TOKEN

PATH = "/twilio/sms"

_LENGTH = re.compile(rb"content-length: *(\d+)", re.IGNORECASE)
# Twilio sends these too, and each must be parsed and signed.
_USUAL_FIELDS = {
    "AccountSid": ACCOUNT,
    "ApiVersion": "2010-04-01",
    "NumMedia": "0",
    "NumSegments": "1",
    "SmsStatus": "received",
    "To": NUMBER,
    **dict.fromkeys(("FromCity", "ToCity"), "OXNARD"),
    **dict.fromkeys(("FromState", "ToState"), "CA"),
    **dict.fromkeys(("FromZip", "ToZip"), "93030"),
    **dict.fromkeys(("FromCountry", "ToCountry"), "US"),
}


@dataclass
class Run:
    seconds: float = 0
    waits: list[float] = field(default_factory=list)  # One for each webhook that was acknowledged.

    @property
    def rate(self) -> float:
        return len(self.waits) / self.seconds

    @property
    def p99_ms(self) -> float:
        return 1000 * percentile(self.waits, 99)


def rate(runs: Iterable[Run]) -> float:
    return median(run.rate for run in runs)


def p99_ms(runs: Iterable[Run]) -> float:
    return median(run.p99_ms for run in runs)


def webhook(text: Text, public_url: str) -> bytes:
    sid = f"SM{uuid4().hex}"
    form = {"From": text.sender, "Body": text.body, **_USUAL_FIELDS}
    form |= dict.fromkeys(("MessageSid", "SmsMessageSid", "SmsSid"), sid)
    signed = public_url + PATH + "".join(name + value for name, value in sorted(form.items()))
    signature = base64.b64encode(hmac.digest(TOKEN.encode(), signed.encode(), "sha1")).decode()
    body = urlencode(form)
    lines = (
        f"POST {PATH} HTTP/1.1",
        "Host: 127.0.0.1",
        "Content-Type: application/x-www-form-urlencoded",
        f"Content-Length: {len(body)}",
        f"X-Twilio-Signature: {signature}",
        "",
        body,
    )
    return "\r\n".join(lines).encode()


async def post(requests: Iterable[bytes], ports: Sequence[int], clients: int = SENDERS) -> Run:
    """The clients are shared out among the ports, as a load balancer would."""
    run, queue = Run(), iter(requests)
    started = perf_counter()
    await asyncio.gather(*(_client(ports[number % len(ports)], queue, run) for number in range(clients)))
    run.seconds = perf_counter() - started
    return run


async def _client(port: int, queue: Iterator[bytes], run: Run) -> None:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    try:
        for request in queue:
            sent = perf_counter()
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            length = _LENGTH.search(head)
            require(head.startswith(b"HTTP/1.1 200") and length, f"A webhook was answered with {head!r}")
            await reader.readexactly(int(length[1]))
            run.waits.append(perf_counter() - sent)
    finally:
        writer.close()
