"""What a message of the corpus means, as a change to the ledger's JSON after scene.txt.

The messages and their labels were written by a language model from the language's specification,
without sight of the reader. They are model-labelled: no medic or nurse typed or checked them.

Each is [sender, text, label]. A label is one or more of these, joined by semicolons:

    5001 immediate male 34 hospital=VCMC    a patient's new values; injuries~REGEX matches loosely
    7003 gone                               the patient is no longer listed
    beds VCMC 2 - 6                         the figures reported, with - for one left alone
    incident level=III
    ask         it is ambiguous and needs a person; whatever follows may be recorded meanwhile
    answer      nothing changes, and the sender gets a reply
    remark      nothing changes, and it is answered or passed on
    silence     nothing changes, and nothing is sent
"""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

CATEGORIES = ("immediate", "delayed", "minor")
INTENTS = ("ask", "answer", "remark", "silence")
FIELD_OF = {
    **dict.fromkeys((*CATEGORIES, "expectant", "deceased"), "category"),
    **dict.fromkeys(("male", "female", "unknown"), "sex"),
    **dict.fromkeys(("assigned", "en_route", "arrived"), "status"),
}
INCIDENT_FIELDS = ("name", "status", "drill", "level")
PATIENT_FIELDS = ("category", "sex", "age", "injuries", "step", "status", "hospital", "unit", "origin")
NEW_PATIENT = {"listed": True, "status": "on_scene", "origin": "scene"}


@dataclass(frozen=True)
class Sample:
    family: str
    sender: str
    text: str
    label: str

    @property
    def intent(self):
        first = self.label.split(";")[0]
        return first if first in INTENTS else "record"


def load_samples():
    return [
        Sample(path.stem, *message)
        for path in sorted((Path(__file__).parent / "messages").glob("*.toml"))
        for message in tomllib.loads(path.read_text("utf-8"))["messages"]
    ]


def facts(ledger):
    """The ledger's JSON as {(subject, field): value}, without nulls, times or the sums of beds."""
    found = {}
    for number, incident in enumerate(ledger["incidents"]):
        subject = f"incident {number + 1}" if number else "incident"
        found |= {(subject, field): incident[field] for field in INCIDENT_FIELDS}
        for patient in incident["patients"]:
            tag = patient["tag"]
            while (tag, "listed") in found:
                tag += " again"
            found[tag, "listed"] = True
            found |= {(tag, field): patient[field] for field in PATIENT_FIELDS}
    for code, hospital in ledger["hospitals"].items():
        found |= {(code, category): hospital["beds"][category]["reported"] for category in CATEGORIES}
    return {key: value for key, value in found.items() if value is not None}


def intended(label, before):
    """The facts that hold once the message has been understood."""
    after = dict(before)
    for clause in label.split(";"):
        match clause.split():
            case [intent] if intent in INTENTS:
                pass
            case ["beds", code, *counts]:
                figures = zip(CATEGORIES, counts, strict=True)
                after |= {(code, category): int(count) for category, count in figures if count != "-"}
            case [tag, "gone"]:
                after = {key: value for key, value in after.items() if key[0] != tag}
            case [subject, *words]:
                known = subject == "incident" or (subject, "listed") in before
                values = ({} if known else NEW_PATIENT) | dict(map(_field, words))
                after |= {(subject, field): value for field, value in values.items()}
    return after


def _field(word):
    if word in FIELD_OF:
        return FIELD_OF[word], word
    if word.startswith("injuries~"):
        return "injuries", re.compile(word.removeprefix("injuries~"), re.IGNORECASE)
    if "=" in word:
        field, value = word.split("=")
        return field, int(value) if field == "step" else value
    return "age", float(word)
