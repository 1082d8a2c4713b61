"""The example region on a simulated clock, for tests that speak one message at a time."""

import re
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from itertools import count

from adapters.rehearsal.transcript import find_speaker
from bot import rules
from bot.ledger.state import Ledger
from bot.messages import Incoming
from bot.region.loader import example_region_path, load_region, parse_region
from bot.views import ledger_json

HOSPITALS = ("vcmc", "lrhmc", "sjrmc", "svh", "cmh", "pvh", "sph", "ovch")


@cache
def example_region():
    return load_region(example_region_path())


@cache
def under_plan(name):
    """The example region under another county's plan, without its own initial capacities."""
    text = re.sub(r"^plan = .*", f'plan = "{name}"', example_region_path().read_text(), flags=re.M)
    return parse_region(re.sub(r"^initial_capacity = .*", "", text, flags=re.M), example_region_path())


class Heard(list):
    """Outgoing messages. `heard["vcmc"]` is the text of all that went to one recipient."""

    def __getitem__(self, to):
        if not isinstance(to, str):
            return super().__getitem__(to)
        return "\n".join(message.text for message in self if message.to == to)

    @property
    def kinds(self):
        return {message.to: message.kind for message in self}

    def of(self, kind):
        return Heard(message for message in self if message.kind == kind)


class Scene:
    """Calls the rules directly, so that a bug raises here and is not turned into an apology."""

    def __init__(self, region=None):
        self.region = region or example_region()
        self.ledger = Ledger()
        self.entries = []
        self.now = datetime(2026, 3, 2, 14, 0, tzinfo=self.region.timezone)
        self.keys = count(1)
        self.last = None

    def opened(self):
        self.say("medcomm", "mci Rice Ave, 20 patients")
        for hospital in HOSPITALS:
            self.say(hospital, "3 6 8")
        return self

    def say(self, who, text, *, original=None, **details):
        speaker = find_speaker(who, self.region)
        addressed = text.startswith("/")
        message = Incoming(
            key=str(next(self.keys)),
            sender=speaker.sender,
            chat=speaker.room or speaker.sender,
            text=text.removeprefix("/"),
            sent_at=self.now,
            group=speaker.room is not None,
            addressed=addressed,
        )
        self.last = message = replace(message, **details)
        outcome = rules.on_message(
            self.ledger, self.region, message, self.now, original=original, entropy=message.key
        )
        return self.keep(outcome)

    def wait(self, **duration):
        until, heard = self.now + timedelta(**duration), Heard()
        while (due := rules.next_deadline(self.ledger, self.region)) and due <= until:
            self.now = max(self.now, due)
            heard += self.tick()
            assert rules.next_deadline(self.ledger, self.region) != due, "a timer did not clear"
        self.now = until
        return heard

    def tick(self):
        outcomes = [rules.on_clock(self.ledger, self.region, self.now, timer) for timer in rules.TIMERS]
        return Heard(message for outcome in outcomes for message in self.keep(outcome))

    def keep(self, outcome):
        self.entries += outcome.entries
        return Heard(outcome.outgoing)

    def json(self):
        return ledger_json(self.ledger, self.region)

    @property
    def patients(self):
        return {p["tag"]: p for incident in self.json()["incidents"] for p in incident["patients"]}

    def patient(self, tag, *names):
        values = tuple(self.patients[tag][name] for name in names)
        return values if len(names) > 1 else values[0]

    def beds(self, code, category="immediate"):
        """Reported, used, walk-ins and left."""
        return tuple(self.json()["hospitals"][code]["beds"][category].values())
