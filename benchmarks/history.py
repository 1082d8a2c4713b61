"""Fills a database through the real desk, as if its incidents had been worked and every reply sent."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import islice
from pathlib import Path
from shutil import copyfile
from tempfile import TemporaryDirectory
from uuid import uuid4

from benchmarks.county import DUTY, County, Text
from benchmarks.table import require
from bot.desk import Desk
from bot.ledger.patients import Status
from bot.messages import Address, Incoming, Outgoing
from bot.region.model import Region
from storage import Store

PATIENTS, HOSPITALS = 10_000, 100
CLOSED_PATIENTS = 20
AMPLE = 50  # Beds: the most that is believed without a question.

_scratch = TemporaryDirectory(prefix="mcibot-history-")


def incoming(text: Text, now: datetime) -> Incoming:
    phone = Address("sms", text.sender)
    return Incoming(uuid4().hex, phone, phone, text.body, now)


class History:
    def __init__(self, store: Store, county: County, region: Region, now: datetime) -> None:
        self.desk = Desk(store, region, rehearsal=True)
        self.county = county
        self.now = now

    def say(self, texts: Iterable[Text]) -> list[Outgoing]:
        outgoing, texts = [], iter(texts)
        while group := list(islice(texts, 500)):
            self.now += timedelta(seconds=1)
            outgoing += self.desk.receive([incoming(text, self.now) for text in group], self.now)
        return outgoing

    def work(self, name: str, patients: int, *, finished: bool = False) -> None:
        """Unless it is finished, a tenth of the patients are still on scene and a tenth on the road."""
        county = self.county
        casualties = county.casualties(patients)
        tenth = 0 if finished else patients // 10
        self.say([county.declaration(name, patients)])
        self.say(site.report(AMPLE) for site in county.hospitals[:patients])
        self.say(casualty.tagged() for casualty in casualties)
        self.say(casualty.sent() for casualty in casualties[tenth:])
        self.say(casualty.arrived() for casualty in casualties[2 * tenth :])

        ledger = self.desk.ledger
        roll = ledger.incidents[ledger.last_incident].roll.all.values()
        arrived = sum(patient.status is Status.ARRIVED for patient in roll)
        require((len(roll), arrived) == (patients, patients - 2 * tenth), f"{name} was not recorded as sent")

    def close(self) -> None:
        self.say([Text(DUTY, "close")])
        require(not self.desk.ledger.open, "An incident would not close")


def large_incident(folder: Path, closed: int = 0) -> County:
    """Leaves region.toml and mcibot.db in the folder, with the incident open after `closed` earlier ones."""
    built, casualties = _built(closed)
    copyfile(built, folder / "mcibot.db")
    county = County(HOSPITALS)
    county.write(folder / "region.toml")
    county.casualties(casualties)  # Their tags are taken.
    return county


@cache
def _built(closed: int) -> tuple[Path, int]:
    database = Path(_scratch.name, f"after-{closed}.db")
    county = County(HOSPITALS)
    region = county.write(database.with_suffix(".toml"))
    with Store.open(f"sqlite:///{database}") as store:
        history = History(store, county, region, datetime.now(UTC) - timedelta(days=closed + 1))
        for number in range(closed):
            history.work(f"Mile {number}", CLOSED_PATIENTS, finished=True)
            history.close()
            history.now += timedelta(days=1)
        history.now = datetime.now(UTC) - timedelta(minutes=1)
        history.work("Stadium", PATIENTS)
    return database, PATIENTS + closed * CLOSED_PATIENTS
