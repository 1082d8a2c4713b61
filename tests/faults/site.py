"""A whole installation: the providers, a region file, a database and any number of `serve` processes."""

import asyncio
import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import AsyncExitStack, suppress
from pathlib import Path

import aiohttp
from prometheus_client.parser import text_string_to_metric_families

from bot.desk import fold
from storage import Store
from tests.postgres import free_port
from tests.providers import Providers

CHECKOUT = Path(__file__).parents[2]
REGION = Path(__file__).with_name("region.toml")
MCIBOT = Path(sys.executable).with_name("mcibot")
PATIENCE = 60

MEDCOMM, MEDCOMM_PHONE = "1001", "+18055550101"
TRANSPORT, TRANSPORT_PHONE = "U0TRANSPORT", "+18055550102"
BASE, LOADING, OPS = "+18055550103", "+18055550104", "C0OPS"
HOSPITALS = {"VCMC": "+18055550121", "SVH": "+18055550122", "CMH": "+18055550123"}
VCMC, SVH, CMH = HOSPITALS.values()


async def eventually(probe, what, patience=PATIENCE):
    """Waits for `await probe()` to be true, and returns its value."""
    deadline = asyncio.get_running_loop().time() + patience
    while not (value := await probe()):
        assert asyncio.get_running_loop().time() < deadline, f"Gave up waiting for {what}"
        await asyncio.sleep(0.1)
    return value


class Site(AsyncExitStack):
    def __init__(self, folder, database_url=None, servers=1):
        super().__init__()
        self.folder = folder
        self.db = database_url or f"sqlite:///{folder}/mcibot.db"
        self.region = Path(shutil.copy(REGION, folder))
        self.servers = [Server(self, number) for number in range(servers)]
        self.server = self.servers[0]
        self.providers = Providers(self.server.url)
        self.twilio, self.slack, self.telegram = self.providers
        self.twilio.servers = [server.url for server in self.servers]

    async def __aenter__(self):
        await self.enter_async_context(self.providers)
        self.http = await self.enter_async_context(aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(10)))
        # Nothing is inherited: a developer's real credentials must not be within reach.
        self.env = {"PATH": os.environ["PATH"], "PYTHONPATH": str(CHECKOUT), **self.providers.env()}
        for server in self.servers:
            self.callback(server.kill)
        return self

    async def start(self):
        await asyncio.gather(*(server.start() for server in self.servers))
        return await self.leader()

    async def leader(self, among=None):
        async def find():
            for server in among or self.servers:
                if await server.metric("mcibot_leading"):
                    return server
            return None

        return await eventually(find, "a process to lead")

    async def mcibot(self, *arguments):
        """Another subcommand, beside the service. Returns its status and all that it printed."""
        process = await asyncio.create_subprocess_exec(
            MCIBOT,
            *map(str, arguments),
            cwd=self.folder,
            env=self.env,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        output, _ = await process.communicate()
        return process.returncode, output.decode()

    async def open_incident(self):
        await self.telegram.say(MEDCOMM, "mci Rice Ave, train derailment, 20 patients")
        for phone in HOSPITALS.values():
            await self.twilio.wait_for(phone, "Rice Ave")

    def ledger(self):
        with Store.open(self.db, read_only=True) as store:
            return fold(store)

    def tags(self):
        return [patient.tag for patient in self.ledger().patients.values()]


class Server:
    def __init__(self, site, number):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.process = None
        self._site = site
        self._log = site.folder / f"serve-{number}.log"

    def launch(self):
        site = self._site
        command = [MCIBOT, "serve", "--region", site.region, "--db", site.db, "--port", str(self.port)]
        with self._log.open("a") as log:
            self.process = subprocess.Popen(command, cwd=site.folder, env=site.env, stdout=log, stderr=log)

    async def start(self):
        self.launch()
        await self.healthy()

    async def healthy(self):
        async def probe():
            assert self.process.poll() is None, self.log
            return await self.health() == 200

        await eventually(probe, "/healthz")

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()

    async def stop(self):
        self.process.send_signal(signal.SIGTERM)
        return await asyncio.to_thread(self.process.wait, PATIENCE)

    async def get(self, path):
        with suppress(aiohttp.ClientError, TimeoutError):
            async with self._site.http.get(self.url + path) as answer:
                return answer.status, await answer.text()
        return None, ""

    async def health(self):
        return (await self.get("/healthz"))[0]

    async def metric(self, name, **labels):
        families = text_string_to_metric_families((await self.get("/metrics"))[1])
        samples = (sample for family in families for sample in family.samples if sample.name == name)
        return sum(sample.value for sample in samples if labels.items() <= sample.labels.items())

    @property
    def log(self):
        return self._log.read_text()

    def events(self):
        return [json.loads(line) for line in self.log.splitlines()]
