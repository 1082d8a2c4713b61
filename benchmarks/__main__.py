"""Measures mcibot against its targets, and prints the table. docs/performance.md gives each method."""

import argparse
import asyncio
import os
import platform
import sys
from time import monotonic

from benchmarks import crowd, footprint, growth, notices, throughput
from benchmarks.table import Invalid, markdown

MEASURES = {
    "throughput": throughput.on_sqlite,
    "postgres": throughput.on_postgres,
    "growth": growth.cost_of_a_message,
    "start": footprint.start_up,
    "memory": footprint.memory,
    "notices": notices.on_one_number,
    "crowd": crowd.beside_boards_and_paperwork,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("measures", nargs="*", metavar="MEASURE", help=f"any of: {', '.join(MEASURES)}")
    names = parser.parse_args().measures or MEASURES
    if unknown := [name for name in names if name not in MEASURES]:
        parser.error(f"there is no measure named {unknown[0]}. Choose from: {', '.join(MEASURES)}")

    print(f"Python {platform.python_version()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}\n")
    rows, invalid = [], False
    for name in names:
        started = monotonic()
        try:
            rows += asyncio.run(MEASURES[name]())
            print(f"{name}: {monotonic() - started:.0f} s", file=sys.stderr)
        except Invalid as fault:
            invalid = True
            print(f"{name}: no figure. {fault}", file=sys.stderr)
    print(f"\n{markdown(rows)}")
    sys.exit(invalid)


if __name__ == "__main__":
    main()
