"""The modems, the air between them, and a station worked through direwolf's own `kissutil`."""

import asyncio
import os
import re
import subprocess
from contextlib import AsyncExitStack, suppress
from pathlib import Path

from tests.providers import until

RATE = 22_050
BEAT = 0.02  # Seconds.
SILENCE = bytes(2 * round(RATE * BEAT))
PATIENCE = 90

CONFIG = """ADEVICE stdin transmitter
ARATE {rate}
ACHANNELS 1
CHANNEL 0
MYCALL {call_sign}
MODEM 1200
AGWPORT 0
KISSPORT {port}
"""
SOUND = 'pcm.transmitter {{ type file; slave.pcm null; file "{fifo}"; format raw }}\n'


def seal_off():
    """direwolf listens on every interface, so it may run only where loopback is the only one that is up."""
    up = subprocess.check_output(["ip", "-brief", "link", "show", "up"], text=True)
    assert not up, "This must run in a new network namespace: see test_modems.py"
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)


class Direwolf:
    def __init__(self, folder, call_sign, port):
        self.port, self.process = port, None
        self._home = Path(folder, call_sign)
        self._home.mkdir()
        os.mkfifo(fifo := self._home / "audio")
        self.speaker = os.open(fifo, os.O_RDWR | os.O_NONBLOCK)
        (self._home / ".asoundrc").write_text(SOUND.format(fifo=fifo))
        (self._home / "direwolf.conf").write_text(CONFIG.format(rate=RATE, call_sign=call_sign, port=port))

    async def start(self):
        self._launch()
        await until(self._listening, "direwolf to listen", PATIENCE)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def hear(self, audio):
        with suppress(BrokenPipeError):
            os.write(self.process.stdin.fileno(), audio)

    def _launch(self):
        with (self._home / "log").open("a") as log:
            self.process = subprocess.Popen(
                ["direwolf", "-t", "0", "-c", "direwolf.conf"],
                cwd=self._home,
                env={"HOME": str(self._home), "PATH": os.environ["PATH"]},
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
            )

    def _listening(self):
        assert self.process.poll() is None, (self._home / "log").read_text()
        # Connecting would use up one of direwolf's three places for clients.
        return re.search(rf":{self.port:04X} 0+:0000 0A", Path("/proc/self/net/tcp").read_text())


async def carry(sender, receiver):
    """A modem that hears nothing at all never sees the channel clear, so silence is carried too."""
    quiet = 0
    while True:
        await asyncio.sleep(BEAT)
        try:
            audio, quiet = os.read(sender.speaker, 32_768), 0
        except BlockingIOError:
            quiet += 1
            audio = SILENCE if quiet > 10 else b""  # A busy machine's pause must not split a packet.
        receiver.hear(audio)


class Station(AsyncExitStack):
    """Acknowledges what it hears, and sends each message until it is acknowledged."""

    def __init__(self, call_sign, port, peer):
        super().__init__()
        self.call_sign, self._port, self._peer = call_sign, port, peer
        self.heard = []  # Every packet, as kissutil prints it.
        self._sent = 0

    async def __aenter__(self):
        self._kissutil = await asyncio.create_subprocess_exec(
            *("kissutil", "-h", "127.0.0.1", "-p", str(self._port)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.push_async_callback(self._kissutil.wait)
        self.callback(self._kissutil.kill)
        self.callback(asyncio.create_task(self._listen()).cancel)
        return self

    async def say(self, text):
        self._sent += 1
        for _ in range(PATIENCE // 5):
            self._transmit(f"{text}{{{self._sent}")
            with suppress(AssertionError):
                return await self.wait_for(f":ack{self._sent}", patience=5)
        raise AssertionError(f"No ack for {text!r} in {self.heard}")

    async def wait_for(self, text, patience=PATIENCE):
        return await until(lambda: next((each for each in self.heard if text in each), None), text, patience)

    def _transmit(self, body):
        self._kissutil.stdin.write(f"{self.call_sign}>APRS::{self._peer:9}:{body}\n".encode())

    async def _listen(self):
        async for line in self._kissutil.stdout:
            self.heard.append(packet := line.decode().strip())
            if message := re.search(rf"::{self.call_sign:9}:.*\{{(\w+)$", packet):
                self._transmit(f"ack{message[1]}")
