"""`mcibot drill` as a process, with players on the emulated providers."""

import asyncio
import os
import re
import signal
import subprocess
from contextlib import asynccontextmanager

import pytest

from bot.desk import fold
from bot.ledger.incidents import Phase
from bot.region.shipped import example_region_path
from storage import Store
from storage.outbox import State
from tests.adapters.exports.story import pages
from tests.faults.site import CHECKOUT, MCIBOT
from tests.postgres import free_port
from tests.providers import Providers

REGION = f"--region={example_region_path()}"
MEDCOMM, VCMC, BASE = "1001", "+18055550121", "+18055550103"
BARE = {"PATH": os.environ["PATH"], "PYTHONPATH": str(CHECKOUT)}
TOKEN = "1:key"
NOWHERE = {"MCIBOT_TELEGRAM_API_URL": "http://127.0.0.1:9"}


def drill(folder, *arguments, **settings):
    command = [MCIBOT, "drill", *arguments]
    return subprocess.run(command, cwd=folder, env=BARE | NOWHERE | settings, capture_output=True, text=True)


def test_without_a_scenario_it_lists_them(tmp_path):
    assert "Boston bombing, 15 April 2013" in drill(tmp_path).stdout


def test_a_drill_says_what_is_published_and_leaves_a_closed_ledger_and_its_paperwork(tmp_path):
    done = drill(tmp_path, "aurora", "--db=sqlite:///drill.db", "--packet=drill.pdf")
    assert (done.returncode, done.stderr) == (0, "")
    assert re.search(r"(?s)Published +60 reached.*Assumed.*Generated.*60 of 60 casualties", done.stdout)
    assert "DRILL" in pages(tmp_path / "drill.pdf")[0]
    with Store.open(f"sqlite:///{tmp_path}/drill.db") as store, store.read() as transaction:
        assert set(transaction.outbox.count()) == {State.REHEARSED}
        assert fold(store).incidents[1].status is Phase.CLOSED

    again = drill(tmp_path, "aurora", "--db=sqlite:///drill.db")
    assert (again.returncode, again.stdout, "is not empty" in again.stderr) == (2, "", True)


@pytest.mark.parametrize(
    ("arguments", "settings", "message"),
    [
        (["paris"], {}, "no scenario called paris"),
        (["oxnard", "--speed=nan"], {}, "--speed: write a number"),
        (["oxnard", "--packet=nowhere/x.pdf"], {}, "in a folder that exists"),
        (["oxnard", "--player=medcomm"], {}, "give --region too"),
        (["oxnard", REGION, "--player=medcom"], {}, "medcomm"),
        (["oxnard", REGION, "--player=medcomm", "--speed=max"], {}, "players cannot keep up"),
        (["oxnard", REGION, "--player=medcomm"], {"TELEGRAM_BOT_TOKEN": TOKEN}, "medcomm cannot be reached"),
        (
            ["oxnard", REGION, "--player=medcomm"],
            {"TELEGRAM_BOT_TOKEN": TOKEN, "DRILL_TELEGRAM_BOT_TOKEN": TOKEN},
            "needs a bot or a number of its own",
        ),
    ],
)
def test_a_mistake_is_one_message(tmp_path, arguments, settings, message):
    done = drill(tmp_path, *arguments, **settings)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_a_packet_that_could_not_be_written_stops_the_drill_before_it_starts(tmp_path):
    (tmp_path / "folder.pdf").mkdir()
    done = drill(tmp_path, "oxnard", "--packet=folder.pdf")
    assert (done.returncode, done.stdout) == (2, "")
    assert "cannot be written" in done.stderr


def test_the_services_own_bot_in_the_settings_file_is_not_borrowed(tmp_path):
    (tmp_path / ".env").write_text(f"TELEGRAM_BOT_TOKEN={TOKEN}\n")
    assert "medcomm cannot be reached" in drill(tmp_path, "oxnard", REGION, "--player=medcomm").stderr


@asynccontextmanager
async def playing(folder, *arguments):
    port = free_port()
    region = folder / "region.toml"
    region.write_text(example_region_path().read_text() + "\n[sms]\nsegments_per_second = 100\n")
    async with Providers(f"http://127.0.0.1:{port}") as providers:
        settings = {f"DRILL_{name}": value for name, value in providers.env().items()}
        command = [
            MCIBOT,
            "drill",
            f"--region={region}",
            f"--port={port}",
            "--db=sqlite:///drill.db",
            *arguments,
        ]
        process = await asyncio.create_subprocess_exec(
            *command, cwd=folder, env=BARE | settings, stdout=subprocess.DEVNULL
        )
        try:
            yield providers, process
        finally:
            if process.returncode is None:
                process.kill()
                await process.wait()


async def test_players_play_on_their_own_phones_and_nobody_else_hears_or_is_heard(tmp_path):
    async with playing(tmp_path, "oxnard", "--player=medcomm", "--player=vcmc", "--speed=20") as (
        providers,
        process,
    ):
        telegram, sms = providers.telegram, providers.twilio
        await telegram.wait_for(MEDCOMM, "This is an exercise", patience=60)
        await sms.wait_for(VCMC, "How many more")
        await sms.say(VCMC, "2 4 6")
        await sms.say(BASE, "tag 7777 I M 34 to VCMC unit M1")
        await telegram.say(MEDCOMM, "tag 8888 I M 34 to VCMC unit M2", room="-100")
        await telegram.say(MEDCOMM, "tag 0001 I M 34 to VCMC unit M1")
        await sms.wait_for(VCMC, "0001 Immediate")

        await telegram.say(MEDCOMM, "mci Main St, bus crash")
        await telegram.wait_for(MEDCOMM, "NOBODY was alerted")

        process.send_signal(signal.SIGINT)
        await sms.wait_for(VCMC, "Oxnard is closed")
        assert await process.wait() == 0

    deliveries = [delivery for provider in providers for delivery in provider.deliveries]
    assert {delivery.to for delivery in deliveries} == {MEDCOMM, VCMC}
    assert all(delivery.text.startswith("DRILL") for delivery in deliveries)
    with Store.open(f"sqlite:///{tmp_path}/drill.db", read_only=True) as store:
        ledger = fold(store)
    assert [(incident.drill, incident.status) for incident in ledger.incidents.values()] == [
        (True, Phase.CLOSED)
    ]
    assert {"0001", "7777", "8888"} & {patient.tag for patient in ledger.patients.values()} == {"0001"}
