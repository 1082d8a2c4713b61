"""The full fault run: python -m tests.faults [--postgres] [--seed N] [--messages N] [--kills N]"""

import argparse
import asyncio
import shutil
import tempfile
import time
from contextlib import nullcontext
from pathlib import Path

from tests.faults.audit import audit
from tests.faults.site import Site
from tests.faults.storm import Storm
from tests.postgres import PostgresServer


async def run(folder, postgres, options):
    url = postgres and postgres.create_database()
    async with Site(folder, url, servers=2 if postgres else 1) as site:
        storm = Storm(
            site, seed=options.seed, messages=options.messages, kills=options.kills, postgres=postgres
        )
        return audit(site, await storm.run())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--postgres", action="store_true", help="two processes, and crashes of the database")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--messages", type=int, default=5000)
    parser.add_argument("--kills", type=int, default=50)
    options = parser.parse_args()

    folder, started = Path(tempfile.mkdtemp(prefix="mcibot-faults-")), time.monotonic()
    print(f"If the run fails, its logs stay in {folder}", flush=True)
    with PostgresServer() if options.postgres else nullcontext() as postgres:
        figures = asyncio.run(run(folder, postgres, options))
    shutil.rmtree(folder)
    for name, figure in figures.items():
        print(f"{name:36} {figure}")
    print(f"The promise held. It took {time.monotonic() - started:.0f} seconds.")


main()
