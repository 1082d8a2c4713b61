"""One incident, with everything that its paperwork needs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from bot.capacity import Figure, figures
from bot.desk.records import load_entry
from bot.errors import UserError
from bot.ledger.beds import Beds
from bot.ledger.entries import Entry, UnknownEvent
from bot.ledger.incidents import Incident, Phase, PhaseChanged
from bot.ledger.patients import Category, Patient, PatientSaved
from bot.ledger.questions import Question
from bot.ledger.state import Ledger
from bot.privacy import without_names
from bot.region.model import Region
from bot.roster import Roster
from bot.turn import Turn
from prompts import say
from storage import Store

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")  # XML forbids most of these.


@dataclass
class Case:
    region: Region
    incident: Incident
    ledger: Ledger  # With the beds of the incident's own day.
    entries: list[Entry]  # Of every incident that drew on those beds.
    unanswered: list[Question]  # Now, or when it closed.
    made_at: datetime
    names: bool
    _scrubbed: dict[str, str] = field(default_factory=dict)

    @cached_property
    def own_entries(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.incident == self.incident.id]

    @cached_property
    def patients(self) -> list[Patient]:
        return [patient for _, patient in sorted(self.incident.roll.all.items())]

    @cached_property
    def hospitals(self) -> list[str]:
        """Also any that has since left the region file."""
        listed = [hospital.code for hospital in self.region.hospitals]
        used = [code for code, _ in self.incident.beds.wards]
        used += [trip.hospital for patient in self.patients for trip in self.trips(patient) if trip.hospital]
        return list(dict.fromkeys([*listed, *self.incident.facilities, *used]))

    @property
    def cleared_at(self) -> datetime | None:
        """Unless that was taken back."""
        cleared_at = None
        for entry in self.own_entries:
            if isinstance(entry.event, PhaseChanged) and entry.event.status is Phase.ACTIVE:
                cleared_at = None
            elif isinstance(entry.event, PhaseChanged) and entry.event.status is Phase.CLEAR:
                cleared_at = cleared_at or entry.at
        return cleared_at

    @property
    def ended_at(self) -> datetime:
        return self.incident.closed_at or self.own_entries[-1].recorded

    def trips(self, patient: Patient) -> list[Patient]:
        """The record as it stood at the end of each trip. Only a transfer makes more than one."""
        if not patient.sent_on_from:
            return [patient]
        trips: list[Patient] = []
        events = (entry.event for entry in self.incident.history[patient.id])
        for record in (event.patient for event in events if isinstance(event, PatientSaved)):
            starts = [trip.sent_on_from for trip in trips]
            if starts and record.sent_on_from == starts[-1]:
                trips.pop()
            elif len(starts) > 1 and (record.sent_on_from, record.hospital) == (starts[-2], starts[-1]):
                del trips[-2:]  # The transfer was taken back.
            trips.append(record)
        return trips

    def first_trip(self, patient: Patient) -> Patient:
        return self.trips(patient)[0]

    def beds(self, hospital: str) -> dict[Category, Figure]:
        return figures(self.ledger, self.region, hospital)

    def planned_beds(self, hospital: str) -> dict[Category, int | None]:
        before_any_report = replace(self.ledger, beds=Beds())
        return {c: bed.reported for c, bed in figures(before_any_report, self.region, hospital).items()}

    def hospital_name(self, code: str) -> str:
        hospital = self.region.hospital(code)
        return printable(hospital.name if hospital else self.incident.facilities.get(code, code))

    def author(self, id: str | None) -> str:
        return printable(Roster(self.ledger, self.region).name(id))

    def typed(self, text: str | None) -> str | None:
        """Free text, in which someone may have put a name."""
        if text and not self.names:
            if text not in self._scrubbed:
                turn = Turn(self.ledger, self.region, self.made_at, self.made_at)
                self._scrubbed[text] = without_names(turn, text, prose=True)
            text = self._scrubbed[text]
        return text and printable(text)

    def private(self, text: str | None) -> str | None:
        return printable(text) if text and self.names else None

    def name(self, patient: Patient) -> str | None:
        identity = self.incident.identities.of(patient.id)
        known = identity.name or identity.description
        return self.private(say("paperwork.name", i=identity)) if known or identity.withheld else None

    def agency(self, unit: str | None) -> str | None:
        stay = self.incident.scene.latest_stay(unit) if unit else None
        return self.typed(stay.agency) if stay else None

    def local(self, time: datetime) -> datetime:
        return time.astimezone(self.region.timezone)

    def clock(self, time: datetime) -> str:
        """With the date, on any day but the first."""
        local = self.local(time)
        same_day = local.date() == self.local(self.incident.opened_at).date()
        return f"{local:%H:%M}" if same_day else f"{local:%b} {local.day} {local:%H:%M}"

    def date_and_time(self, time: datetime) -> str:
        local = self.local(time)
        return f"{local:%b} {local.day}, {local:%Y %H:%M %Z}"


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def read_entries(store: Store) -> list[Entry]:
    with store.read() as transaction:
        try:
            return [load_entry(stored) for _, stored in transaction.journal.after(0)]
        except UnknownEvent as error:
            raise UserError(say("operator.newer_events", database=store.name)) from error


def open_case(
    entries: Sequence[Entry], region: Region, incident: int | None, now: datetime, *, names: bool = False
) -> Case:
    """Without a number, the latest incident."""
    cases = open_cases(entries, region, incident, now, names=names)
    if not cases:
        raise UserError(say("cli.export_nothing"))
    return cases[-1]


def open_cases(
    entries: Sequence[Entry], region: Region, incident: int | None, now: datetime, *, names: bool = False
) -> list[Case]:
    """Without a number, every incident."""
    ledger, unanswered = _fold(entries)
    check_known(ledger, incident)
    cases = []
    for each in ledger.incidents.values():
        if incident in (None, each.id):
            together = {id: other for id, other in ledger.incidents.items() if other.beds is each.beds}
            its_day = replace(ledger, incidents=together, open=together, beds=each.beds)
            related = [entry for entry in entries if entry.incident in together]
            made_at = max(now, related[-1].recorded)  # A replay or a fast drill runs ahead of the clock.
            cases.append(Case(region, each, its_day, related, unanswered[each.id], made_at, names))
    return cases


def check_known(ledger: Ledger, incident: int | None) -> None:
    if incident is not None and incident not in ledger.incidents:
        known = list(ledger.incidents.values())
        raise UserError(say("cli.export_no_incident", given=incident, incidents=known))


def _fold(entries: Iterable[Entry]) -> tuple[Ledger, dict[int, list[Question]]]:
    """`close` drops an incident's open questions, so they are noted just before it."""
    ledger, unanswered = Ledger(), {}

    def asked_in(incident: int) -> list[Question]:
        return [
            asked.question for asked in ledger.questions.open.values() if asked.question.incident == incident
        ]

    for entry in entries:
        if isinstance(entry.event, PhaseChanged) and entry.event.status is Phase.CLOSED:
            unanswered[entry.event.incident] = asked_in(entry.event.incident)
        ledger.apply(entry)
    return ledger, unanswered | {incident: asked_in(incident) for incident in ledger.open}
