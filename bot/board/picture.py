"""One incident through one lens, at one moment."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime

from bot.board import hospitals, patients, timeline
from bot.board.attention import Attention, attention
from bot.board.hospitals import HospitalRow
from bot.board.lens import Lens
from bot.board.patients import Listing
from bot.board.timeline import Line
from bot.ledger.events import Entry
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import Category, Status
from bot.ledger.scene import Count, Stay
from bot.messages import Outgoing
from bot.region.model import Region
from bot.summaries.totals import by_category
from bot.turn import Turn


@dataclass(frozen=True, slots=True)
class Heading:
    id: int
    name: str
    details: str
    level: str | None
    status: Phase
    drill: bool
    standby: bool
    decon: bool
    estimate: int | None
    opened_at: datetime
    closed_at: datetime | None


@dataclass
class Picture:
    region: Region
    lens: Lens
    now: datetime
    incidents: dict[int, Heading]
    incident: Heading | None = None
    totals: dict[Category | None, Counter[Status]] = field(default_factory=dict)
    patients: int = 0
    counted: Count | None = None
    hospitals: list[HospitalRow] = field(default_factory=list)
    attention: Attention = field(default_factory=Attention)
    timeline: list[Line] = field(default_factory=list)
    # For everyone but a hospital:
    lanes: dict[Status, Listing] = field(default_factory=dict)
    staged: list[Stay] = field(default_factory=list)
    # For a hospital:
    inbound: Listing | None = None
    received: Listing | None = None


def picture(turn: Turn, lens: Lens, recent: list[Entry], failed: list[Outgoing]) -> Picture:
    """`recent` is the end of the timeline, and `failed` the messages that lately reached nobody."""
    known = turn.ledger.incidents
    headings = {id: _heading(turn, known[id]) for id in lens.incidents if id in known}
    drawn = Picture(turn.region, lens, turn.now, headings)
    incident = known.get(lens.incident or 0)
    if incident is None:
        return drawn

    drawn.incident = headings[incident.id]
    drawn.totals = by_category(incident)
    drawn.patients = len(incident.roll.all)
    drawn.counted = incident.scene.counts[-1] if incident.scene.counts else None
    drawn.hospitals = hospitals.rows(turn, lens, incident)
    drawn.attention = attention(turn, lens, incident, drawn.hospitals, failed)
    drawn.timeline = timeline.lines(turn, recent)
    if lens.hospital:
        drawn.inbound = patients.inbound(turn, lens, lens.hospital)
        drawn.received = patients.received(turn, lens, lens.hospital)
    else:
        drawn.lanes = patients.lanes(turn, incident)
        drawn.staged = list(incident.scene.staged.values())
    return drawn


def _heading(turn: Turn, incident: Incident) -> Heading:
    return Heading(
        id=incident.id,
        name=incident.name,
        details=incident.details,
        level=turn.region.plan.label(incident.level),
        status=incident.status,
        drill=incident.drill,
        standby=incident.footing == "standby",
        decon=incident.decon,
        estimate=incident.estimate,
        opened_at=incident.opened_at,
        closed_at=incident.closed_at,
    )
