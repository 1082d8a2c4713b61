"""What the three emulators share: a loopback server, a record of what people received, and faults."""

import asyncio
import itertools
import random
from collections import defaultdict, deque
from dataclasses import dataclass, field
from enum import Enum, auto

from aiohttp import web

PATIENCE = 15  # Seconds after which a wait fails the test.


async def until(condition, what="the condition", patience=PATIENCE):
    """Waits for `condition()` to be true, and returns its value."""
    deadline = asyncio.get_running_loop().time() + patience
    while not (value := condition()):
        assert asyncio.get_running_loop().time() < deadline, f"Gave up waiting for {what}"
        await asyncio.sleep(0.005)
    return value


class Fault(Enum):
    # The request has no effect:
    RATE_LIMIT = auto()  # 429, asking for a wait of `retry_after` seconds
    SERVER_ERROR = auto()  # 500, with an HTML body
    TIMEOUT = auto()  # no answer, ever
    # The request takes effect, but the caller cannot know:
    LOST_ANSWER = auto()  # no answer, ever
    DROPPED_SOCKET = auto()


@dataclass(eq=False)
class Said:
    """Something that a user did. Awaiting it waits for the bot to acknowledge it."""

    id: str  # The provider's: a MessageSid, a ts or a message_id.
    payload: dict
    acked: bool = False
    deliveries: int = 0

    def __await__(self):
        yield from until(lambda: self.acked, f"an acknowledgement of {self.payload}").__await__()
        return self


@dataclass(eq=False)
class Delivery:
    """One message from the bot."""

    to: str
    text: str  # As its reader sees it.
    request: dict  # As the bot sent it.
    thread: str | None = None
    buttons: dict[str, str] = field(default_factory=dict)  # Label to value.
    table: str = ""  # The part shown in a fixed-width font.
    read: bool = False


class Emulator:
    """An address is a provider's bare id: "+18055550101", "U0DUTY", "C0OPS", "1001".

    Each subclass adds `env()`, `say(sender, text, room=None)` and `redeliver(said)`.
    """

    channel: str
    sends: str  # The name of the operation that delivers a message.

    def __init__(self):
        self.app = web.Application()
        self.deliveries = []
        self.requests = defaultdict(list)  # The arguments of every call, by operation.
        self.refusals = {}  # An address, to the provider's error for anything sent there.
        self.retry_after = 1
        self.redeliver_after = 0.5  # Seconds that an unacknowledged message waits to come again.
        self.random = random.Random(0)
        self._faults = defaultdict(deque)
        self._fault_rate = self._duplicate_rate = 0
        self._fault_kinds = tuple(Fault)
        self._received = defaultdict(list)
        self._ids = itertools.count(1)
        self._tasks = set()

    async def __aenter__(self):
        self._runner = web.AppRunner(
            self.app, access_log=None, handler_cancellation=True, shutdown_timeout=0.01
        )
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        return self

    async def __aexit__(self, *_):
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await self._runner.cleanup()

    def received(self, address):
        return list(self._received[str(address)])

    async def wait_for(self, address, containing="", patience=PATIENCE):
        """The first message to this address that holds the text, and that no earlier wait returned."""
        inbox = self._received[str(address)]
        try:
            found = await until(
                lambda: next((each for each in inbox if not each.read and containing in each.text), None),
                patience=patience,
            )
        except AssertionError:
            raise AssertionError(f"{address} got no {containing!r} in {[d.text for d in inbox]}") from None
        found.read = True
        return found

    def fail(self, fault, times=1, on=None):
        """Spoils the next sends, or the next calls of the operation named by `on`."""
        self._faults[on or self.sends].extend([fault] * times)

    def chaos(self, seed, faults=0.0, duplicates=0.0, kinds=tuple(Fault)):
        """From now on spoils this share of all calls, and delivers this share of messages twice."""
        self.random.seed(seed)
        self._fault_rate, self._duplicate_rate, self._fault_kinds = faults, duplicates, kinds

    def _rate_limited(self):
        raise NotImplementedError

    def _duplicate(self):
        return self.random.random() < self._duplicate_rate

    def _deliver(self, delivery):
        self.deliveries.append(delivery)
        self._received[delivery.to].append(delivery)

    def _spawn(self, work):
        task = asyncio.ensure_future(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def _serve(self, request, operation, arguments, handle):
        self.requests[operation].append(arguments)
        fault = self._faults[operation].popleft() if self._faults[operation] else None
        if fault is None and self.random.random() < self._fault_rate:
            fault = self.random.choice(self._fault_kinds)
        if fault is Fault.RATE_LIMIT:
            return self._rate_limited()
        if fault is Fault.SERVER_ERROR:
            return web.Response(status=500, text="<h1>Server error</h1>", content_type="text/html")
        response = None if fault is Fault.TIMEOUT else await handle(arguments)
        if fault in (Fault.TIMEOUT, Fault.LOST_ANSWER):
            await asyncio.Event().wait()  # Until the caller hangs up.
        if fault is Fault.DROPPED_SOCKET and request.transport:
            request.transport.abort()
        return response
