"""Plays every transcript in this folder through the desk. A message that is not expected fails the test.

Under an entry, a comment lists each message that it causes. Under a bare time, those that timers caused:

    #> WHO[,WHO...] KIND [~ REGEX]     WHO may be `hospitals`, and `-vcmc` leaves one out again

Timers may only fire under a bare time. `#plan NAME` plays the file under another county's plan, without the
region's own initial capacities. `#= TAG field=value ...` checks a patient at the end.
"""

import re
import shlex
from datetime import date
from pathlib import Path

import pytest

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import parse_transcript
from bot.desk import fold
from tests.scene import HOSPITALS, example_region, under_plan

CONVERSATIONS = sorted(Path(__file__).parent.rglob("*.txt"))


def region_for(transcript):
    plan = re.search(r"^#plan (\S+)", transcript, re.M)
    return under_plan(plan[1]) if plan else example_region()


def expectations(lines):
    for line in lines:
        if line.startswith("#> "):
            head, _, pattern = line[3:].partition(" ~ ")
            who, kind = head.split()
            names = who.replace("hospitals", ",".join(HOSPITALS)).split(",")
            for name in names:
                if not name.startswith("-") and f"-{name}" not in names:
                    yield name, kind, pattern


def differences(expected, sent):
    unmatched, faults = [each.message for each in sent], []
    for to, kind, pattern in expected:
        fits = [m for m in unmatched if (m.to, m.kind) == (to, kind) and re.search(pattern, m.text, re.S)]
        if fits:
            unmatched.remove(fits[0])
        else:
            faults.append(f"missing: {to} {kind} ~ {pattern}")
    return faults + [f"unexpected: {m.to} {m.kind} {m.text!r}" for m in unmatched]


@pytest.mark.parametrize("path", CONVERSATIONS, ids=lambda path: path.stem)
def test_conversation(path):
    text = path.read_text()
    lines, rehearsal = text.split("\n"), Rehearsal(region_for(text))
    entries = parse_transcript(text, rehearsal.region, date(2026, 3, 2), path)
    ends = [entry.line - 1 for entry in entries[1:]] + [len(lines)]
    faults = []
    for entry, end in zip(entries, ends, strict=True):
        found = differences(expectations(lines[entry.line : end]), rehearsal.step(entry))
        faults += [f"line {entry.line}: {fault}" for fault in found]
    assert not faults, "\n".join(faults)

    patients = {
        p["tag"]: p for incident in rehearsal.ledger_json()["incidents"] for p in incident["patients"]
    }
    for tag, *pairs in (shlex.split(line[3:]) for line in lines if line.startswith("#= ")):
        wanted = dict(pair.split("=") for pair in pairs)
        assert {name: str(patients[tag][name]) for name in wanted} == wanted
    assert fold(rehearsal.desk.store) == rehearsal.desk.ledger
