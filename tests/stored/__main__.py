"""`python -m tests.stored NAME` stores every kind of event in a new folder, with what it should read as."""

import json
import re
import sqlite3
import sys
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import find_speaker, parse_transcript
from adapters.web import sessions
from bot import rules, sign_in
from bot.desk import Desk, purge
from bot.messages import Address, Kind
from bot.region.loader import example_region_path, load_region
from storage import Store

HERE = Path(__file__).parent
LONG_AGO = "09:00 duty: mci Pier\n09:01 duty: close"


def play(rehearsal, text, day):
    return rehearsal.play(parse_transcript(text, rehearsal.region, day, HERE / "story.txt"))


def what_no_transcript_can_say(rehearsal, sent):
    desk, region, now = rehearsal.desk, rehearsal.region, rehearsal.now

    def say(who, text):
        return rehearsal.speak(find_speaker(who, region), text)

    code = re.search(r"join (\S+) NAME", say("duty", "invite crew")[0].message.text)[1]
    say("+18055550197", f"join {code} Medic 31")
    say("duty", "uninvite crew")

    sessions.announce(desk, now, "https://mci.example.org")
    link = sessions.make_link(desk, now, "duty", timedelta(minutes=10))
    sessions.sign_out(desk, now, [sign_in.digest(sessions.use_link(desk, now, link.rpartition("/")[2]))])

    notice = next(each.message for each in sent if each.message.kind is Kind.NOTICE and each.message.patients)
    with desk.sitting(now) as sitting:
        sitting.run(partial(rules.on_undelivered, region=region, outgoing=notice, now=sitting.now))
    desk.moved(Address("telegram", "-1"), Address("telegram", "-1001"), now)
    desk.test_communications(now)
    say("svh", "ok")
    desk.region = replace(region, messages_per_minute=1)
    say("svh", "status")

    desk.region = load_region(example_region_path())  # Only Ventura's plan times a transfer.
    say("vcmc", "transfer W1 to SJRMC urgent")
    rehearsal.advance(now + timedelta(minutes=31))


def make(folder):
    folder.mkdir()
    text = re.sub(r"(?m)^plan = .*", 'plan = "san-diego"', example_region_path().read_text())
    (folder / "region.toml").write_text(re.sub(r"(?m)^(#|initial_capacity = ).*\n", "", text))
    region = load_region(folder / "region.toml")
    with TemporaryDirectory() as scratch, Store.open(f"sqlite:///{scratch}/ledger.db") as store:
        rehearsal = Rehearsal(region, store)
        play(rehearsal, LONG_AGO, date(2026, 1, 5))
        later = rehearsal.now + timedelta(days=30)
        purge.carry_out(rehearsal.desk, purge.plan_purge(rehearsal.desk, later, later), later)
        # From here on, messages wait in the outbox as they do in service.
        rehearsal.desk = Desk(store, region)
        sent = play(rehearsal, (HERE / "story.txt").read_text(), date(2026, 3, 2))
        what_no_transcript_can_say(rehearsal, sent)
        (folder / "export.json").write_text(json.dumps(rehearsal.ledger_json(), indent=1) + "\n")
        with closing(sqlite3.connect(f"{scratch}/ledger.db")) as connection:
            connection.execute("VACUUM INTO ?", [str(folder / "ledger.sqlite")])


make(HERE / sys.argv[1])
