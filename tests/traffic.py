"""Seeded random traffic, sensible and senseless, and what must hold after every message of it."""

import re
from collections import Counter

from bot.commands import COMMANDS, KEYWORDS
from bot.ledger.entries import Entry, decode, encode
from bot.ledger.patients import BED_CATEGORIES
from bot.ledger.state import Ledger

SENDERS = ["medcomm"] * 5 + "base duty ic triage crew races vcmc vcmc cmh cmh staging +18055550199".split()
SENDERS += ["transport in ops"]
TAGS = ["4821", "4822", "4812", "CA124821", "0045", "W1", "4821-B", "12"]
FIELDS = (
    "I,D,M,dead,grey,F,M,34,71,8mo,to VCMC,to CMH,to SBH,CHLA,unit M1,M2,eta 5,at 14:00,step 2,cut,air"
).split(",")
WORDS = [
    *KEYWORDS,
    *TAGS,
    *FIELDS,
    *"to unit eta at age by not no none full same here red yellow green two forty oh 0 1 2 3 246".split(),
    *'? , ; . - / : ( ) " \n 👍 ４ ٣ \u200b ² ß İ \x00 {{ 99999999999999999999 25:99 1.5 O 1O'.split(" "),
]
EXAMPLES = [e for command in COMMANDS.values() for examples in command.examples.values() for e in examples]


def sensible(random):
    tag, other = random.choice(TAGS), random.choice(TAGS)
    fields = " ".join(random.sample(FIELDS, random.randint(0, 5)))
    place = random.choice(["VCMC", "CMH", "CHLA"])
    figures = " ".join(str(random.randint(0, 3)) for _ in range(3))
    return random.choice(
        [
            *[f"tag {tag} {fields}"] * 4,
            *[str(random.randint(1, 9))] * 3,
            f"send {tag} {other} to {place}",
            f"depart {tag} unit M1",
            f"divert {tag} to {place}",
            f"fix {tag} {fields}",
            f"fix {tag} tag {other}",
            f"void {tag}",
            f"arrived {tag}",
            "arrived M1",
            "walkin D F 40",
            figures,
            f"beds {place} {figures}",
            "same",
            "undo",
            "undo",
            random.choice(EXAMPLES),
        ]
    )


def senseless(random):
    return "".join(
        random.choice(WORDS) + random.choice("   ,-") * random.randint(0, 1)
        for _ in range(random.randint(1, 9))
    )


def play(scene, random, messages, nonsense):
    for _ in range(messages):
        if not scene.ledger.open and random.random() < 0.3:
            scene.say("medcomm", "mci Rice Ave")
        if random.random() < 0.2:
            scene.wait(seconds=random.choice([5, 40, 200, 700]))
        who, text = (
            random.choice(SENDERS),
            senseless(random) if random.random() < nonsense else sensible(random),
        )
        edit = {}
        if scene.last and random.random() < 0.04:
            edit = {"revises": scene.last.revises or scene.last.key, "original": scene.last.text}
            edit |= {"sender": scene.last.sender, "chat": scene.last.chat, "group": scene.last.group}
        before, entries = dict(scene.ledger.patients), len(scene.entries)
        try:
            heard = scene.say(who, text, **edit)
            check_read_back(scene, before, scene.entries[entries:], heard)
            check_beds(scene.ledger)
        except Exception as error:
            error.add_note(f"after {who}: {text!r}")
            raise


def check_read_back(scene, before, entries, heard):
    """No patient and no bed figure changes unless the sender's answer shows it."""
    answer = "\n".join(m.text for m in heard if m.kind in ("reply", "question", "refusal"))
    for id, patient in scene.ledger.patients.items():
        if patient != before.get(id):
            listed = patient.origin == "walk_in" and re.search(r"and \d+ more", answer)
            assert patient.tag[-4:] in answer or listed, f"{patient} changed, and the answer was {answer!r}"
    for entry in entries:
        if entry.event.kind == "beds_reported":
            for category, count in entry.event.figures.items():
                assert f"{count} {category.capitalize()}" in answer
    assert not scene.ledger.changes.pending


def check_beds(ledger):
    """Summed over all snapshots, every patient with a hospital and a category holds exactly one bed."""
    incidents = [incident for incident in ledger.incidents.values() if incident.beds is ledger.beds]
    placed = [
        p for i in incidents for p in i.roll.all.values() if p.hospital and p.category in BED_CATEGORIES
    ]
    held = Counter()
    for (hospital, _), snapshots in ledger.beds.wards.items():
        for snapshot in snapshots:
            held[hospital, False] += len(snapshot.used)
            held[hospital, True] += len(snapshot.walk_ins)
    assert held == Counter((patient.hospital, patient.unannounced) for patient in placed)


def refold(entries):
    ledger = Ledger()
    for entry in entries:
        event = decode(entry.event.kind, entry.event.version, encode(entry.event))
        ledger.apply(Entry(event, entry.at, entry.recorded, entry.author))
    return ledger
