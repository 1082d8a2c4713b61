"""Sends each message of the corpus to a fresh copy of the opening scene, and judges the outcome."""

import re
import shutil
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import find_speaker, read_transcript
from bot.messages import Kind, Outgoing
from bot.region.loader import example_region_path, load_region
from storage import Store
from tests.corpus.labels import Sample, facts, intended


class Outcome(StrEnum):
    UNDERSTOOD = "understood"
    ASKED = "asked about"  # A question, a refusal or a pass-on to a person, with nothing wrong recorded.
    IGNORED = "ignored"  # Nothing was recorded, and nobody was asked.
    MISREAD = "misread"  # Something wrong was recorded, or a part was left out without asking.


@dataclass(frozen=True)
class Result:
    sample: Sample
    outcome: Outcome
    changes: dict
    sent: list[Outgoing]

    @property
    def as_intended(self):
        return self.outcome is (Outcome.ASKED if self.sample.intent == "ask" else Outcome.UNDERSTOOD)

    def __str__(self):
        changes = ", ".join(f"{subject} {field}={value}" for (subject, field), value in self.changes.items())
        lines = [
            f"{self.outcome}: {self.sample.sender}: {self.sample.text!r}",
            f"    meant: {self.sample.label}",
            f"    recorded: {changes or 'nothing'}",
            *(f"    {message.kind} to {message.to}: {message.text!r}" for message in self.sent[:3]),
        ]
        return "\n".join(lines)


def score(samples):
    region = load_region(example_region_path())
    entries = read_transcript(Path(__file__).with_name("scene.txt"), region, date(2026, 3, 2))
    with TemporaryDirectory() as folder:
        scene, copy = Path(folder, "scene.db"), Path(folder, "copy.db")
        with Store.open(f"sqlite:///{scene}") as store:
            opening = Rehearsal(region, store)
            opening.play(entries)
            before = facts(opening.ledger_json())
        for sample in samples:
            shutil.copy(scene, copy)
            with Store.open(f"sqlite:///{copy}") as store:
                rehearsal = Rehearsal(region, store)
                rehearsal.now = opening.now
                sent = [s.message for s in rehearsal.speak(find_speaker(sample.sender, region), sample.text)]
                after = facts(rehearsal.ledger_json())
            changes = {key: after.get(key) for key in before | after if before.get(key) != after.get(key)}
            yield Result(sample, judge(sample, before, after, sent), changes, sent)


def judge(sample, before, after, sent):
    wanted = intended(sample.label, before)
    unmet = [key for key in wanted | after if not _fits(after.get(key), wanted.get(key))]
    if not all(_only_lags(key, before, after, wanted) for key in unmet):
        return Outcome.MISREAD

    queried = any(message.kind in (Kind.QUESTION, Kind.REFUSAL) for message in sent)
    passed_on = any(
        # A notice may only be news of what was recorded, unless it quotes the sender.
        message.kind is Kind.ALERT or (message.kind is Kind.NOTICE and sample.text in message.text)
        for message in sent
    )
    match sample.intent:
        case "silence":
            return Outcome.ASKED if sent else Outcome.UNDERSTOOD
        case "answer" | "remark":
            return Outcome.ASKED if queried else Outcome.UNDERSTOOD if sent else Outcome.IGNORED
        case _ if queried or passed_on:
            # A question on top of a complete record, such as "did you mean 4821?", takes nothing from it.
            return Outcome.UNDERSTOOD if sample.intent == "record" and not unmet else Outcome.ASKED
        case "record" if not unmet:
            return Outcome.UNDERSTOOD
    return Outcome.IGNORED if after == before else Outcome.MISREAD


def _fits(actual, wanted):
    return bool(wanted.search(actual or "")) if isinstance(wanted, re.Pattern) else actual == wanted


def _only_lags(key, before, after, wanted):
    """The fact is not yet what was meant, but nothing false has been recorded."""
    steps = ["on_scene", "assigned", "en_route"]
    if key[1] == "status" and key not in before and after.get(key) in steps and wanted.get(key) in steps:
        return steps.index(after[key]) < steps.index(wanted[key])
    return after.get(key) == before.get(key)


def share_understood(results):
    unambiguous = [result for result in results if result.sample.intent != "ask"]
    return sum(result.as_intended for result in unambiguous) / len(unambiguous)
