"""Whether a message costs more in a large incident. CPU time at the desk, from the text to its commit."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from statistics import median
from time import process_time

from benchmarks import history
from benchmarks.county import Casualty, County, Text
from benchmarks.history import History
from benchmarks.serving import scratch
from benchmarks.table import Row, require
from bot.desk import fold
from bot.ledger.patients import Status
from bot.messages import Kind
from bot.region.loader import load_region
from storage import Store

SMALL = 100  # Patients.
SAMPLES = 40
LIMIT = 1.5

# These list what is in the incident, so they have more to say of a large one.
_LISTINGS = ("status", "missing")

Costs = defaultdict[str, list[float]]  # Milliseconds, by the line's keyword.


async def cost_of_a_message() -> list[Row]:
    with scratch() as folder:
        county = history.large_incident(folder)
        region = load_region(folder / "region.toml")
        with (
            Store.open(f"sqlite:///{folder}/mcibot.db") as large_store,
            Store.open(f"sqlite:///{folder}/small.db") as small_store,
        ):
            large = History(large_store, county, region, datetime.now(UTC))
            small = History(small_store, County(history.HOSPITALS), region, datetime.now(UTC))
            small.work("Stadium", SMALL)
            before, after = _take_turns(small, large)

    ratios = {keyword: median(after[keyword]) / median(before[keyword]) for keyword in before}

    def row(measure: str, keyword: str) -> Row:
        costs = f"{median(before[keyword]):.1f} to {median(after[keyword]):.1f} ms"
        measured = f"{ratios[keyword]:.2f} times (`{keyword}`, {costs})"
        return Row(measure, measured, f"at most {LIMIT} times", ratios[keyword] <= LIMIT)

    worst = max(ratios.keys() - _LISTINGS, key=lambda keyword: ratios[keyword])
    return [
        row("Cost at 10,000 patients against 100: worst of seven commands", worst),
        *(row("The same, for a listing", keyword) for keyword in _LISTINGS),
    ]


def _take_turns(*incidents: History) -> list[Costs]:
    """Patient by patient, so that whatever else the machine is doing falls on both alike."""
    costs = [Costs(list) for _ in incidents]
    casualties = [incident.county.casualties(SAMPLES) for incident in incidents]
    for turn in range(SAMPLES):
        for incident, cost, own in zip(incidents, costs, casualties, strict=True):
            for text in _lines(own[turn]):
                cost[text.body.split()[0]].append(_cost(incident, text))
    for incident, own in zip(incidents, casualties, strict=True):
        stored = fold(incident.desk.store).patients.values()
        arrived = {patient.tag for patient in stored if patient.status is Status.ARRIVED}
        require(arrived.issuperset(casualty.tag for casualty in own), "A timed patient was not stored")
    return costs


def _lines(casualty: Casualty) -> Iterator[Text]:
    yield casualty.tagged()
    yield casualty.sent()
    for line in (f"fix {casualty.tag} age 91", "undo", f"where {casualty.tag}", *_LISTINGS):
        yield Text(casualty.sender, line)
    yield casualty.arrived()
    yield casualty.hospital.report(history.AMPLE)


def _cost(incident: History, text: Text) -> float:
    incident.now += timedelta(milliseconds=100)
    started = process_time()
    outgoing = incident.desk.receive([history.incoming(text, incident.now)], incident.now)
    spent = process_time() - started
    require(outgoing and outgoing[0].kind is Kind.REPLY, f"{text.body!r} drew {outgoing[:1]}")
    return 1000 * spent
