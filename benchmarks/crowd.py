"""Whether open boards, or the packet that `close` makes, slow the webhooks down."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from datetime import UTC, datetime, timedelta
from itertools import cycle, islice, takewhile

import aiohttp

from adapters.web import sessions
from benchmarks import load, serving
from benchmarks.county import DUTY, DUTY_ON_TELEGRAM, Casualty, County, Text
from benchmarks.history import AMPLE, History
from benchmarks.load import Run, p99_ms
from benchmarks.table import Row, require
from benchmarks.throughput import HOSPITALS, MESSAGES, ROUNDS, WARM_UP
from bot.desk import Desk
from bot.region.loader import load_region
from storage import Store
from tests.faults.site import Site
from tests.providers import until

BOARDS = 50
PACKET_PATIENTS = 200
MOST_MESSAGES = 20_000  # The load lasts until the packet has been sent.

_A_NEW_INCIDENT = "2"  # The answer to whether it is the same one.

Condition = Callable[[Site, list[Casualty]], Awaitable[Run]]


async def beside_boards_and_paperwork() -> list[Row]:
    runs: dict[Condition, list[Run]] = {_alone: [], _with_boards: [], _with_packet: []}
    for _ in range(ROUNDS):
        for condition, results in runs.items():
            results.append(await _measure(condition))
    alone = p99_ms(runs[_alone])

    def row(measure: str, condition: Condition) -> Row:
        p99 = p99_ms(runs[condition])
        measured = f"{p99 / alone:.2f} times ({alone:.0f} to {p99:.0f} ms)"
        return Row(measure, measured, "at most 2 times", p99 <= 2 * alone)

    return [
        row(f"Webhook p99 with {BOARDS} open boards", _with_boards),
        row("Webhook p99 while a PDF packet is made", _with_packet),
    ]


async def _measure(condition: Condition) -> Run:
    county = County(HOSPITALS)
    async with serving.installed(county) as site:
        _open_two_incidents(site, county)
        casualties = county.casualties(WARM_UP + MOST_MESSAGES)
        await site.start()
        await serving.tag(site, casualties[:WARM_UP])
        run = await condition(site, casualties[WARM_UP:])
        serving.kill_and_check(site, casualties[: WARM_UP + len(run.waits)])
    return run


def _open_two_incidents(site: Site, county: County) -> None:
    """The load goes to the stadium. The pier only waits to be closed."""
    with Store.open(site.db) as store:
        history = History(store, county, load_region(site.region), datetime.now(UTC) - timedelta(minutes=1))
        history.work("Pier", PACKET_PATIENTS, finished=True)
        history.say(Text(DUTY, line) for line in ("mci Stadium, crowd crush", _A_NEW_INCIDENT))
        history.say(Text(phone, "use Stadium") for phone in county.control)
        history.say([Text(DUTY, "use Pier"), *(hospital.report(AMPLE) for hospital in county.hospitals)])
        require(len(history.desk.ledger.open) == 2, "The second incident did not open")


async def _alone(site: Site, casualties: list[Casualty]) -> Run:
    return await serving.tag(site, casualties[:MESSAGES])


async def _with_boards(site: Site, casualties: list[Casualty]) -> Run:
    async with _open_boards(site) as received:
        await until(lambda: len(received) == BOARDS, "every board's first picture")
        before = received.copy()
        run = await _alone(site, casualties)
        # More than the heartbeat that a board gets when nothing has changed.
        require(all(received[board] > before[board] + 1000 for board in before), "A board was not kept live")
    return run


async def _with_packet(site: Site, casualties: list[Casualty]) -> Run:
    requests = serving.webhooks(site, (casualty.tagged_and_sent() for casualty in casualties))
    uploads = site.telegram.files
    run, _ = await asyncio.gather(
        load.post(takewhile(lambda _: not uploads, requests), [site.server.port]),
        site.telegram.say(DUTY_ON_TELEGRAM, "close"),
    )
    require(uploads, "The packet was not sent during the load")
    return run


@asynccontextmanager
async def _open_boards(site: Site) -> AsyncIterator[Counter[int]]:
    """Yields the bytes that each has received so far. Every hospital has a view of its own."""
    received = Counter[int]()

    async def watch(board: int, secret: str) -> None:
        async with http.get(f"{site.server.url}/events", cookies={"mcibot": secret}) as answer:
            answer.raise_for_status()
            async for chunk in answer.content.iter_any():
                received[board] += len(chunk)

    async with aiohttp.ClientSession() as http, asyncio.TaskGroup() as tasks:
        watchers = [tasks.create_task(watch(*each)) for each in enumerate(_sign_in(site))]
        yield received
        for watcher in watchers:
            watcher.cancel()


def _sign_in(site: Site) -> list[str]:
    region, now = load_region(site.region), datetime.now(UTC)
    with Store.open(site.db) as store:
        desk = Desk(store, region)
        people = islice(cycle(person.id for person in region.people), BOARDS)
        links = [sessions.make_link(desk, now, person, timedelta(minutes=1)) for person in people]
        return [sessions.use_link(desk, now, link.rpartition("/")[2]) for link in links]
