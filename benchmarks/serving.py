"""The real `mcibot serve`, with loopback providers, and the check of what it stored."""

from collections import defaultdict
from collections.abc import AsyncIterator, Iterable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import select

from benchmarks import load
from benchmarks.county import Casualty, County, Text
from benchmarks.history import AMPLE
from benchmarks.table import require
from bot.desk import fold
from bot.messages import Kind
from storage import Store
from storage.tables import inbox, outbox
from tests.faults.site import Site


@contextmanager
def scratch() -> Iterator[Path]:
    with TemporaryDirectory(prefix="mcibot-bench-") as folder:
        yield Path(folder)


@asynccontextmanager
async def installed(county: County, database: str | None = None, processes: int = 1) -> AsyncIterator[Site]:
    """Not yet started."""
    with scratch() as folder:
        async with Site(folder, database, processes) as site:
            county.write(site.region)
            yield site


def webhooks(site: Site, texts: Iterable[Text]) -> list[bytes]:
    return [load.webhook(text, site.server.url) for text in texts]


async def say(site: Site, texts: Iterable[Text]) -> None:
    await load.post(webhooks(site, texts), [site.server.port], clients=1)


async def declare(site: Site, county: County, name: str = "Stadium") -> None:
    await say(site, [county.declaration(name, 1000), *(each.report(AMPLE) for each in county.hospitals)])


async def tag(site: Site, casualties: Iterable[Casualty]) -> load.Run:
    requests = webhooks(site, (casualty.tagged_and_sent() for casualty in casualties))
    return await load.post(requests, [server.port for server in site.servers])


def kill_and_check(site: Site, casualties: Sequence[Casualty]) -> None:
    """Killed, so that nothing can be written late. Each line must have its patient, reply and notice."""
    for server in site.servers:
        server.kill()
    caused = select(inbox.c.text, outbox.c.kind, outbox.c.recipient).join(
        outbox, outbox.c.message_id == inbox.c.id
    )
    kinds, told = defaultdict(set), defaultdict(set)
    with Store.open(site.db, read_only=True) as store, store.read() as transaction:
        patients = {patient.tag: patient for patient in fold(store).patients.values()}
        for line, kind, recipient in transaction.batch.execute(caused):
            kinds[line].add(kind)
            told[line].add(recipient)
    for casualty in casualties:
        line, patient = casualty.tagged_and_sent().body, patients.get(casualty.tag)
        require(patient and patient.hospital == casualty.hospital.code, f"Not in the ledger: {line}")
        require(Kind.REPLY in kinds[line], f"No reply in the outbox: {line}")
        require(casualty.hospital.code in told[line], f"No notice in the outbox: {line}")
