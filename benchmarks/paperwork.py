"""How much CPU time `mcibot export` takes for a large incident, from start-up to the finished file.

    .venv/bin/python benchmarks/paperwork.py [--patients 1000] [--rounds 3] [--keep FOLDER]

Exits with status 1 if the packet's median is over the budget.
"""

import argparse
import os
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import find_speaker
from bot.region.loader import load_region
from bot.region.shipped import example_region_path
from storage import Store
from storage.copy import copy

BUDGET = 10  # Seconds for the packet.
HOSPITALS = ("vcmc", "lrhmc", "sjrmc", "svh", "cmh", "pvh", "sph", "ovch")
INJURIES = ("head injury", "open femur fracture", "burns to both arms and the chest, short of breath", "cuts")
NAMES = ("Placeholder Alpha", "Образец Имени", "示例姓名", "اسم تجريبي", "Tên Ví Dụ")


def build(patients: int, database: str) -> None:
    """Every patient is tagged, named, sent in a staged unit, confirmed and given an outcome."""
    region, random = load_region(example_region_path()), Random(1)
    rehearsal = Rehearsal(region)
    rehearsal.advance(datetime(2026, 3, 2, 22, tzinfo=UTC))

    def say(who: str, text: str) -> None:
        rehearsal.advance(rehearsal.now + timedelta(seconds=2))
        rehearsal.speak(find_speaker(who, region), text)

    say("medcomm", f"mci Stadium, stand collapse, {patients} patients")
    for number in range(patients):
        if number % 50 == 0:
            for hospital in HOSPITALS:
                say(hospital, "5 10 15")
        tag, unit, hospital = 10_000 + number, f"M{number + 1}", random.choice(HOSPITALS)
        person = f"{random.choice('IDM')} F {random.randint(18, 90)}"
        say("triage", f"tag {tag} {person} {random.choice(INJURIES)}")
        say("family", f"name {tag} {random.choice(NAMES)}")
        say("staging", f"stage {unit} als SimCo")
        say("medcomm", f"send {tag} to {hospital} unit {unit} eta 10")
        say(hospital, f"arrived {tag}")
        say(hospital, f"dispo {tag} admitted")
    say("duty", "close")
    assert len(rehearsal.desk.ledger.incidents[1].hospitals.outcomes) == patients
    with Store.open(database) as store:
        copy(rehearsal.desk.store, store)


def measure(arguments: list[str]) -> tuple[float, float]:
    """CPU seconds over all of the command's threads, and its peak megabytes."""
    process = subprocess.Popen([Path(sys.executable).with_name("mcibot"), "export", *arguments])
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("The export failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--patients", type=int, default=1000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="where to leave the exports")
    options = parser.parse_args()

    with TemporaryDirectory() as folder:
        database = f"sqlite:///{folder}/mcibot.db"
        build(options.patients, database)
        common = [f"--region={example_region_path()}", f"--db={database}"]
        seconds = {}
        for export in ("pdf", "pdf --names", "xlsx --names", "csv --names"):
            out = Path(options.keep or folder, f"stadium.{export.split()[0]}")
            runs = [measure([*export.split(), *common, f"--out={out}"]) for _ in range(options.rounds)]
            seconds[export] = median(cpu for cpu, _ in runs)
            memory, size = max(peak for _, peak in runs), out.stat().st_size / 1e6
            print(f"{export:13} {seconds[export]:5.1f} s CPU  {memory:5.0f} MB memory  {size:4.1f} MB file")
    if max(seconds["pdf"], seconds["pdf --names"]) > BUDGET:
        sys.exit(f"The packet took more than {BUDGET} s.")


if __name__ == "__main__":
    main()
