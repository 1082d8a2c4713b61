import json
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from typer.testing import CliRunner

from adapters.cli import app
from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import find_speaker
from bot.courier.letter import Letter
from bot.desk.records import load_entry
from bot.ledger.entries import encode
from bot.ledger.events import KINDS
from bot.region.loader import load_region
from storage import Store

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/ledger.sqlite"))


def as_written(folder, query):
    with closing(sqlite3.connect(f"file:{folder}/ledger.sqlite?immutable=1", uri=True)) as connection:
        return connection.execute(query).fetchall()


def holds(now, then):
    """A later version may add keys, and nothing else."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.fixture(params=FOLDERS, ids=lambda folder: folder.name)
def folder(request):
    return request.param


@pytest.fixture
def store(folder, tmp_path):
    shutil.copyfile(folder / "ledger.sqlite", tmp_path / "ledger.db")
    with Store.open(f"sqlite:///{tmp_path}/ledger.db") as store:
        yield store


def test_every_kind_of_event_has_been_stored():
    """A new kind needs a line in story.txt, and a new folder from `python -m tests.stored NAME`."""
    stored = {row for folder in FOLDERS for row in as_written(folder, "SELECT kind, version FROM events")}
    assert {(kind, event.version) for kind, event in KINDS.items()} - stored == set()


def test_every_event_is_read_whole(folder, store):
    written = [json.loads(data) for (data,) in as_written(folder, "SELECT data FROM events ORDER BY id")]
    with store.read() as transaction:
        read = [json.loads(encode(load_entry(each).event)) for _, each in transaction.journal.after(0)]
    assert holds(read, written)


def test_the_messages_that_were_waiting_still_are(folder, store):
    written = as_written(folder, "SELECT recipient, text FROM outbox WHERE state = 'waiting' ORDER BY id")
    with store.read() as transaction:
        letters = [Letter.load(row) for row in transaction.outbox.waiting()]
    assert written and [(letter.outgoing.to, letter.outgoing.text) for letter in letters] == written


def test_it_exports_as_it_did(folder, store, tmp_path):
    options = ["--region", str(folder / "region.toml"), "--db", f"sqlite:///{tmp_path}/ledger.db"]
    exported = json.loads(CliRunner().invoke(app, ["export", "json", *options]).stdout)
    assert holds(exported, json.loads((folder / "export.json").read_text()))


def test_its_incident_goes_on(folder, store):
    rehearsal = Rehearsal(load_region(folder / "region.toml"), store)
    rehearsal.now = datetime(2026, 3, 2, 21, 15, tzinfo=UTC)
    reply = rehearsal.speak(find_speaker("lrhmc", rehearsal.region), "3003 here")[0]
    assert reply.message.text.startswith("3003 Immediate, female 8mo, arrived at LRHMC 13:15.")
