"""A KISS modem, and all the stations that it can hear. It shares no code with the channel."""

import asyncio
import re
from contextlib import suppress

from tests.providers.emulator import Delivery, Emulator, Fault, Said

BOT = "N0CALL-10"


def frame(source, payload, *path):
    """A KISS frame. A hop that ends in * has repeated it."""
    hops = ["APRS", source, *path]
    body = b"".join(_address(hop, last=place == len(hops) - 1) for place, hop in enumerate(hops))
    body += b"\x03\xf0" + payload.encode()
    return b"\xc0\x00" + body.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc") + b"\xc0"


def _address(hop, last):
    call, _, ssid = hop.rstrip("*").partition("-")
    flags = 0x60 | int(ssid or 0) << 1 | hop.endswith("*") << 7 | last
    return bytes(ord(char) << 1 for char in call.ljust(6)) + bytes([flags])


def unframe(piece):
    """Every address, and the payload, of one frame from between two C0s."""
    addresses, _, payload = piece[1:].partition(b"\x03\xf0")
    hops = []
    for start in range(0, len(addresses), 7):
        call = bytes(byte >> 1 for byte in addresses[start : start + 6]).decode().strip()
        ssid = addresses[start + 6] >> 1 & 15
        hops.append(f"{call}-{ssid}" if ssid else call)
    return hops, payload.decode("ascii")


class AprsEmulator(Emulator):
    """`refusals["N0CALL-7"] = "rej"` has that station reject messages.

    A station sends a message again until it is acknowledged, and shows each id once. A fault loses a
    packet: LOST_ANSWER the station's ack, and any other the bot's message.
    """

    channel, sends = "aprs", "message"

    def __init__(self):
        super().__init__()
        self.on_air = []  # All that the bot transmitted: the addresses and the payload.
        self.clients = []
        self.port = 0
        self._waiting = {}
        self._shown = set()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._client, "127.0.0.1", self.port)
        self.port = self._server.sockets[0].getsockname()[1]
        self._spawn(self._retry())
        return self

    async def __aexit__(self, *_):
        self._server.close()
        for client in self.clients:
            client.transport.abort()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def env(self):
        return {"MCIBOT_KISS_ADDRESS": f"127.0.0.1:{self.port}", "MCIBOT_CALLSIGN": BOT}

    def say(self, sender, text, room=None, *, id=None):
        id = id or str(next(self._ids))
        said = self.redeliver(Said(id, {"source": sender, "payload": f":{BOT:9}:{text}{{{id}"}))
        if self._duplicate():
            self.transmit(sender, said.payload["payload"], "WIDE1*")
        return said

    def redeliver(self, said):
        said.acked = False
        self._waiting[said.payload["source"], said.id] = said
        self._attempt(said)
        return said

    def transmit(self, source, payload, *path):
        for client in self.clients:
            client.write(frame(source, payload, *path))

    @property
    def payloads(self):
        return [payload for _, payload in self.on_air]

    def _attempt(self, said):
        said.deliveries += 1
        if self.random.random() >= self._fault_rate:
            self.transmit(**said.payload)

    async def _retry(self):
        while True:
            await asyncio.sleep(self.redeliver_after)
            for said in list(self._waiting.values()):
                self._attempt(said)

    async def _client(self, reader, writer):
        self.clients.append(writer)
        try:
            with suppress(asyncio.IncompleteReadError, ConnectionError):
                while True:
                    if piece := (await reader.readuntil(b"\xc0"))[:-1]:
                        self._hear(*unframe(piece))
        finally:
            self.clients.remove(writer)
            writer.close()

    def _hear(self, hops, payload):
        self.on_air.append((hops, payload))
        self.transmit(hops[1], payload, "WIDE1*")  # A digipeater's echo.
        to, body = payload[1:10].strip(), payload[11:]
        if body.startswith("ack"):
            if self.random.random() >= self._fault_rate and (said := self._waiting.pop((to, body[3:]), None)):
                said.acked = True
            return
        text, id = re.fullmatch(r"([^|~{]{1,67})\{([A-Za-z0-9]{1,5})", body).groups()
        self.requests[self.sends].append(payload)
        fault = self._faults[self.sends].popleft() if self._faults[self.sends] else None
        if fault in (None, Fault.LOST_ANSWER) and to not in self.refusals and (to, id) not in self._shown:
            self._shown.add((to, id))
            self._deliver(Delivery(to, text, {"id": id}))
        if fault is None:
            self.transmit(to, f":{hops[1]:9}:{self.refusals.get(to, 'ack')}{id}")
