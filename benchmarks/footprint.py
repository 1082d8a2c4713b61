"""How long the service takes to start on a large incident, and how much memory it then needs."""

import asyncio
import re
from pathlib import Path
from statistics import median
from time import perf_counter

from benchmarks import history, serving
from benchmarks.county import ON_SLACK, ON_TELEGRAM
from benchmarks.table import Row, require
from tests.faults.site import PATIENCE, Server, Site

ROUNDS = 3
CLOSED = 200
MORE_PATIENTS = 500


async def start_up() -> list[Row]:
    seconds: dict[int, list[float]] = {0: [], CLOSED: []}
    for _ in range(ROUNDS):
        for closed, times in seconds.items():
            with serving.scratch() as folder:
                async with Site(folder) as site:
                    county = history.large_incident(folder, closed)
                    times.append(await _until_healthy(site.server))
                    # Healthy must mean ready: the next patient is taken at once.
                    await serving.tag(site, casualties := county.casualties(1))
                    serving.kill_and_check(site, casualties)
    alone, after = median(seconds[0]), median(seconds[CLOSED])
    added = after / alone - 1
    return [
        Row("Start to healthy, 10,000 patients", f"{alone:.2f} s", "under 5 s", alone < 5),
        Row(f"Added by {CLOSED} closed incidents", f"{added:.0%} ({after:.2f} s)", "under 10%", added < 0.1),
    ]


async def memory() -> list[Row]:
    with serving.scratch() as folder:
        async with Site(folder) as site:
            county = history.large_incident(folder)
            await site.start()
            await serving.tag(site, casualties := county.casualties(MORE_PATIENTS))
            for chat, person in ((site.telegram, ON_TELEGRAM), (site.slack, ON_SLACK)):
                await chat.say(person, f"where {casualties[0].tag}")
                await chat.wait_for(person, casualties[0].hospital.code)
            require(site.twilio.deliveries, "No text was sent")
            peak = _peak_megabytes(site.server.process.pid)
            serving.kill_and_check(site, casualties)
    return [Row("Peak memory, three channels, 10,000 patients", f"{peak:.0f} MB", "under 250 MB", peak < 250)]


async def _until_healthy(server: Server) -> float:
    started = perf_counter()
    server.launch()
    while await server.health() != 200:
        require(server.process.poll() is None and perf_counter() - started < PATIENCE, server.log)
        await asyncio.sleep(0.01)
    return perf_counter() - started


def _peak_megabytes(pid: int) -> float:
    kibibytes = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]
    return int(kibibytes) * 1024 / 1e6
