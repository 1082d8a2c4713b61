"""Signed `tag` webhooks a second: mcibot, RapidSMS and the bare floor in turn, and then PostgreSQL."""

from collections.abc import Sequence

from benchmarks import load, rivals, serving
from benchmarks.county import County
from benchmarks.load import Run, p99_ms, rate
from benchmarks.table import Row
from tests.postgres import PostgresServer, binaries

ROUNDS = 3
HOSPITALS = 10
WARM_UP, MESSAGES = 200, 3000


async def on_sqlite() -> list[Row]:
    ours, theirs, bare = [], [], []
    with serving.scratch() as environment:
        rivals.install_rapidsms(environment)
        for _ in range(ROUNDS):
            ours.append(await _mcibot())
            with rivals.rapidsms(environment) as rival:
                theirs.append(await _rival(rival))
            with rivals.floor() as rival:
                bare.append(await _rival(rival))
    lead = rate(ours) / rate(theirs)
    return [
        Row("`tag` webhooks, SQLite", _speed(ours)),
        Row("RapidSMS 2.2", _speed(theirs)),
        Row("Bare FastAPI and sqlite3", _speed(bare)),
        Row("Rate, against RapidSMS", f"{lead:.2f} times", "at least 3 times", lead >= 3),
        Row("Rate, against the bare floor", f"{rate(ours) / rate(bare):.2f} times"),
        Row("Webhook p99", f"{p99_ms(ours):.0f} ms", "under 50 ms", p99_ms(ours) < 50),
    ]


async def on_postgres() -> list[Row]:
    if binaries() is None:
        return [Row("`tag` webhooks, PostgreSQL", "not measured: its server is not installed")]
    one, two = [], []
    with PostgresServer(fsync=True) as server:
        for _ in range(ROUNDS):
            one.append(await _mcibot(server.create_database(), processes=1))
            two.append(await _mcibot(server.create_database(), processes=2))
    return [
        Row("`tag` webhooks, PostgreSQL, one process", _speed(one)),
        Row("`tag` webhooks, PostgreSQL, two processes", _speed(two)),
    ]


async def _mcibot(database: str | None = None, processes: int = 1) -> Run:
    county = County(HOSPITALS)
    casualties = county.casualties(WARM_UP + MESSAGES)
    async with serving.installed(county, database, processes) as site:
        await site.start()
        await serving.declare(site, county)
        await serving.tag(site, casualties[:WARM_UP])
        run = await serving.tag(site, casualties[WARM_UP:])
        serving.kill_and_check(site, casualties)
    return run


async def _rival(rival: rivals.Rival) -> Run:
    casualties = County(HOSPITALS).casualties(WARM_UP + MESSAGES)
    requests = [load.webhook(casualty.tagged_and_sent(), "") for casualty in casualties]
    await load.post(requests[:WARM_UP], [rival.port])
    run = await load.post(requests[WARM_UP:], [rival.port])
    rival.check(len(requests))
    return run


def _speed(runs: Sequence[Run]) -> str:
    rates = [run.rate for run in runs]
    return f"{rate(runs):,.0f} a second ({min(rates):,.0f} to {max(rates):,.0f}), p99 {p99_ms(runs):.0f} ms"
