"""A made-up county in which everyone has a phone, and the lines that its people send."""

from dataclasses import dataclass
from pathlib import Path
from random import Random
from string import ascii_uppercase
from typing import Any

import tomlkit

from bot.region.loader import load_region
from bot.region.model import Region

SENDERS = 16
BASE, DUTY, COMMANDER = "+18055550101", "+18055550102", "+18055550103"
CONTROL = tuple(f"+180555501{20 + number}" for number in range(SENDERS))
ON_TELEGRAM, ON_SLACK, DUTY_ON_TELEGRAM = "1001", "U0TRIAGE", "1002"

_INJURIES = ("head injury", "open femur fracture", "burns to both arms", "shrapnel in left leg", "cuts")
_CATEGORIES = {"I": 25, "D": 30, "M": 45}  # Percent.


@dataclass(frozen=True, slots=True)
class Text:
    sender: str
    body: str


@dataclass(frozen=True, slots=True)
class Site:
    code: str
    phone: str

    def report(self, beds: int) -> Text:
        return Text(self.phone, f"beds {beds} {beds} {beds}")


@dataclass(frozen=True, slots=True)
class Casualty:
    tag: str
    category: str
    description: str
    hospital: Site
    unit: str
    sender: str

    def tagged(self) -> Text:
        return Text(self.sender, f"tag {self.tag} {self.category} {self.description}")

    def sent(self) -> Text:
        return Text(self.sender, f"send {self.tag} {self._trip}")

    def tagged_and_sent(self) -> Text:
        return Text(self.sender, f"{self.tagged().body} {self._trip}")

    def arrived(self) -> Text:
        return Text(self.hospital.phone, f"arrived {self.tag}")

    @property
    def _trip(self) -> str:
        return f"to {self.hospital.code} unit {self.unit} eta 12"


class County:
    """`control` people hold the transport role. Each of them gets every summary and alert."""

    def __init__(self, hospitals: int, control: int = SENDERS, seed: int = 1) -> None:
        self.hospitals = [_site(number) for number in range(hospitals)]
        self.control = CONTROL[:control]
        self._random = Random(seed)
        self._casualties = 0

    def casualties(self, count: int) -> list[Casualty]:
        """No tag or unit is ever given twice."""
        return [self._casualty() for _ in range(count)]

    def declaration(self, name: str, patients: int) -> Text:
        return Text(self.control[0], f"mci {name}, stand collapse, {patients} patients")

    def write(self, path: Path) -> Region:
        document = {
            "name": "Benchmark County",
            "plan": "ventura",
            "timezone": "America/Los_Angeles",
            "limits": {"messages_per_minute": 1_000_000},  # Or the flood gate would answer, not the rules.
            "hospitals": [{"code": site.code, "name": f"{site.code} Hospital"} for site in self.hospitals],
            "people": self._people(),
        }
        path.write_text(tomlkit.dumps(document))
        return load_region(path)

    def _people(self) -> list[dict[str, Any]]:
        people: list[dict[str, Any]] = [
            {"id": "base", "roles": "base", "sms": BASE},
            {"id": "duty", "roles": "duty", "telegram": DUTY_ON_TELEGRAM, "sms": DUTY},
            {"id": "ic", "roles": "ic", "sms": COMMANDER},
            {"id": "medcomm", "roles": "medcomm", "sms": self.control[0]},
            {"id": "triage1", "roles": "triage", "telegram": ON_TELEGRAM},
            {"id": "triage2", "roles": "triage", "slack": ON_SLACK},
        ]
        for number, phone in enumerate(self.control[1:], 1):
            people.append({"id": f"transport{number}", "roles": "transport", "sms": phone})
        for site in self.hospitals:
            people.append({"id": site.code, "roles": "hospital", "hospital": site.code, "sms": site.phone})
        return people

    def _casualty(self) -> Casualty:
        self._casualties += 1
        number, random = self._casualties, self._random
        return Casualty(
            tag=str(100_000 + number),
            category=random.choices(list(_CATEGORIES), list(_CATEGORIES.values()))[0],
            description=f"{random.choice('MF')} {random.randint(18, 90)} {random.choice(_INJURIES)}",
            hospital=random.choice(self.hospitals),
            unit=f"M{number}",
            sender=self.control[number % len(self.control)],
        )


def _site(number: int) -> Site:
    first, second = divmod(number, len(ascii_uppercase))
    return Site(f"Q{ascii_uppercase[first]}{ascii_uppercase[second]}H", f"+182055501{number:02}")
