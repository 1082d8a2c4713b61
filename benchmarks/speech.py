"""How often a spoken report is recorded rightly. Needs `python -m tests.speech --all-voices`.

Each clip goes through the recogniser and the rules, and is confirmed by a speaker who never checks the
read-back. The ledger is then compared with the one that the same report gives when it is typed.
"""

import argparse
import random
import statistics
import time
from collections import Counter
from dataclasses import dataclass

from adapters.speech.notes import Unheard
from adapters.speech.whisper import Whisper
from bot.messages import Speech
from tests.scene import Scene, example_region
from tests.speech import studio
from tests.speech.voices import MODEL, VOICES

TUNING_SEED, HELD_OUT_SEED = 1, 6  # Once its failures have shaped a rule, a seed is no longer held out.

ONES = "zero one two three four five six seven eight nine".split()
TEENS = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".split()
TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()
INJURIES = {
    TUNING_SEED: ("head injury", "broken wrist", "chest pain", "smoke inhalation"),
    HELD_OUT_SEED: ("back pain", "cut hand", "broken ribs", "dislocated shoulder", "eye injury"),
}


@dataclass(frozen=True)
class Report:
    kind: str
    speaker: str
    said: str
    typed: str
    before: str = ""  # What MEDCOMM has already recorded.


def in_words(number):
    if number < 20:
        return [*ONES, *TEENS][number]
    return f"{TENS[number // 10 - 2]} {ONES[number % 10]}".removesuffix(" zero")


def make_report(chance, kind, injuries):
    tag = str(chance.randrange(1000, 10_000))
    digits = " ".join(ONES[int(digit)] for digit in tag)
    category, sex = chance.choice(("immediate", "delayed", "minor")), chance.choice(("male", "female"))
    age, unit = chance.randrange(2, 90), chance.randrange(1, 60)
    hospital = chance.choice([each for each in example_region().hospitals if not each.mutual_aid])
    name = chance.choice(
        ("-".join(hospital.code), hospital.aliases[0] if hospital.aliases else hospital.name)
    )
    years = chance.choice((f"age {in_words(age)}", f"{in_words(age)} years old"))
    said, typed = f"Tag {digits}, {category}, {sex}, {years}", f"tag {tag} {category} {sex} age {age}"
    said_trip, trip = f"to {name}, medic {in_words(unit)}", f"to {hospital.code} unit M{unit}"
    beds = [chance.randrange(most) for most in (6, 10, 20)]
    said_beds = "We can take {} immediate, {} delayed and {} minor.".format(*map(in_words, beds))
    injury = chance.choice(injuries)
    reports = (
        Report("triage", "triage", f"{said}, {injury}.", f"{typed} {injury}"),
        Report("transport", "medcomm", f"{said}, going {said_trip}.", f"{typed} {trip}"),
        Report("send", "medcomm", f"Send {digits}, {said_trip}.", f"send {tag} {trip}", typed),
        Report("beds", hospital.code.lower(), said_beds, "{} {} {}".format(*beds)),
        Report(
            "arrival", hospital.code.lower(), f"Arrived, tag {digits}.", f"arrived {tag}", f"{typed} {trip}"
        ),
    )
    return reports[kind % len(reports)]


def judge(report, words):
    """`wrong` is the dangerous one: the bot saw nothing amiss, and only the speaker could have."""
    wanted, got = Scene().opened(), Scene().opened()
    for scene in (wanted, got):
        scene.say("medcomm", report.before)
    untouched = got.json()
    wanted.say(report.speaker, report.typed)
    offer = got.say(report.speaker, words, speech=Speech.WORDS)
    for button in [button for message in offer for button in message.buttons][::2]:
        got.say(report.speaker, "", button=button.value)
    if got.json() == wanted.json():
        return "right"
    return "caught" if got.json() == untouched or got.ledger.questions.open else "wrong"


def measure(whisper, seed, clips, decibels):
    chance = random.Random(seed)
    for number in range(clips):
        report, voice = make_report(chance, number, INJURIES[seed]), VOICES[number % len(VOICES)]
        samples = studio.speak(report.said, voice, slowness=chance.uniform(1, 1.25))
        audio = studio.pack(studio.through_radio(samples, decibels, seed=chance.getrandbits(32)))
        started = time.process_time()
        try:
            words = whisper.transcribe(audio, example_region().hospitals)
        except Unheard:
            words = ""
        seconds = time.process_time() - started
        yield report, voice, words, judge(report, words), seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default=MODEL)
    parser.add_argument("--clips", type=int, default=100)
    parser.add_argument("--decibels", type=float, default=15)
    parser.add_argument("--tuning", action="store_true", help="use the clips that settings may be tuned on")
    options = parser.parse_args()
    seed = TUNING_SEED if options.tuning else HELD_OUT_SEED
    tallies, times = {}, []
    for report, voice, words, verdict, seconds in measure(
        Whisper(options.model), seed, options.clips, options.decibels
    ):
        times.append(seconds)
        for group in ("all", report.kind, voice):
            tallies.setdefault(group, Counter())[verdict] += 1
        if verdict != "right":
            print(f"{verdict}, {voice}\n  said:  {report.said}\n  heard: {words}", flush=True)
    for group, tally in sorted(tallies.items()):
        shares = (f"{tally[v]} {v} ({tally[v] / tally.total():.0%})" for v in ("right", "wrong", "caught"))
        print(f"{group:22} {', '.join(shares)}")
    print(f"CPU seconds a clip: median {statistics.median(times):.2f}, longest {max(times):.2f}")


if __name__ == "__main__":
    main()
