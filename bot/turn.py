"""One turn of the rules: the events and the messages that a message or the clock gives rise to."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import lru_cache

from bot.capacity import figure
from bot.language.hospitals import Directory
from bot.ledger.beds import Ward
from bot.ledger.events import Entry, Event
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import BED_CATEGORIES, Patient
from bot.ledger.state import Ledger
from bot.messages import Button, Kind, Outgoing, Priority, Sheet
from bot.radio import fit_for_air
from bot.region.model import Hospital, Region
from bot.region.roles import Role
from bot.roster import Recipient, Roster
from prompts import say

_PRIORITIES = {Kind.ALERT: Priority.URGENT, Kind.QUESTION: Priority.URGENT, Kind.SUMMARY: Priority.BACKGROUND}


@dataclass(frozen=True, slots=True)
class Outcome:
    entries: list[Entry]
    outgoing: list[Outgoing]


@dataclass
class Before:
    """How things stood when the turn first touched them. People are told the net change, once."""

    patients: dict[int, Patient | None] = field(default_factory=dict)
    incidents: dict[int, tuple[Phase, str | None] | None] = field(default_factory=dict)
    left: dict[Ward, int | None] = field(default_factory=dict)


@dataclass
class Turn:
    ledger: Ledger
    region: Region
    now: datetime
    at: datetime  # The message's own time.
    author: str | None = None
    present: frozenset[str] = frozenset()  # The sender and their room: they get the reply instead.
    by_radio: bool = False
    before: Before = field(default_factory=Before)
    entries: list[Entry] = field(default_factory=list)
    outgoing: list[Outgoing] = field(default_factory=list)

    @property
    def roster(self) -> Roster:
        return Roster(self.ledger, self.region)

    def directory(self) -> Directory:
        facilities = tuple(item for i in self.ledger.open.values() for item in i.facilities.items())
        return _directory(self.region.hospitals, facilities)

    def local(self, time: datetime) -> datetime:
        return time.astimezone(self.region.timezone)

    def clock(self, time: datetime | None) -> str | None:
        return self.local(time).time().isoformat("minutes") if time else None

    def record(self, event: Event) -> None:
        entry = Entry(event, self.at, self.now, self.author)
        self.ledger.apply(entry)
        self.entries.append(entry)

    def watch_beds(self, hospitals: Iterable[str | None]) -> None:
        """Call before an event that may change these hospitals' figures."""
        for ward in ((code, category) for code in hospitals if code for category in BED_CATEGORIES):
            if ward not in self.before.left:
                self.before.left[ward] = figure(self.ledger, self.region, *ward).left

    def watch_incident(self, id: int) -> None:
        """Call before an event that may change its status or level, and with them the plan's figures."""
        incident = self.ledger.incidents.get(id)
        self.before.incidents.setdefault(id, (incident.status, incident.level) if incident else None)
        if self.ledger.open:
            self.watch_beds(hospital.code for hospital in self.region.hospitals)

    def alert(self, roles: Iterable[Role], text: str, incident: Incident | None) -> None:
        self.tell(self.roster.holders(roles, incident), Kind.ALERT, text, incident)

    def tell(
        self,
        recipients: Iterable[Recipient],
        kind: Kind,
        text: str,
        incident: Incident | None,
        *,
        urgent: bool = False,
        sheet: Sheet | None = None,
        buttons: tuple[Button, ...] = (),
        topic: str | None = None,
        patients: tuple[int, ...] = (),
        confidential: bool = False,
    ) -> None:
        for recipient in recipients:
            if recipient.id in self.present and kind is not Kind.SUMMARY:
                continue
            self.send(
                Outgoing(
                    to=recipient.id,
                    route=self.roster.route(recipient),
                    kind=kind,
                    text=text,
                    priority=Priority.URGENT if urgent else _PRIORITIES.get(kind, Priority.ROUTINE),
                    sheet=sheet,
                    buttons=buttons,
                    topic=topic,
                    author=self.author,
                    incident=incident.id if incident else None,
                    patients=patients,
                    confidential=confidential,
                )
            )

    def send(self, message: Outgoing) -> None:
        self.outgoing.append(message)

    def outcome(self) -> Outcome:
        # Before merging, while each message is still about one thing.
        messages = [fit_for_air(self, message) for message in self.outgoing]
        return Outcome(self.entries, [self._marked(self._sourced(message)) for message in _merged(messages)])

    def _sourced(self, message: Outgoing) -> Outgoing:
        if self.by_radio and message.patients:
            return replace(message, text=say("radio.provenance", text=message.text))
        return message

    def _marked(self, message: Outgoing) -> Outgoing:
        """Nobody may take a drill for the real thing, or one incident for another."""
        if message.incident is None:
            return message
        incident = self.ledger.incidents[message.incident]
        name = incident.name if len(self.ledger.open) > 1 and incident.name not in message.text else None
        if not incident.drill and not name:
            return message
        sheet = message.sheet and replace(
            message.sheet, title=say("turn.marked", drill=incident.drill, name=None, text=message.sheet.title)
        )
        return replace(
            message, sheet=sheet, text=say("turn.marked", drill=incident.drill, name=name, text=message.text)
        )


def _merged(messages: list[Outgoing]) -> list[Outgoing]:
    """One message of each kind for each recipient, and nothing said twice."""
    merged: dict[object, Outgoing] = {}
    for place, message in enumerate(messages):
        alone = message.sheet or message.topic or message.confidential
        key = place if alone else (message.to, message.route, message.on_air, message.kind, message.incident)
        if (first := merged.get(key)) is None:
            merged[key] = message
        elif message.text not in first.text.split("\n"):
            merged[key] = replace(
                first,
                text=f"{first.text}\n{message.text}",
                priority=min(first.priority, message.priority),
                buttons=first.buttons + message.buttons,
                patients=first.patients + message.patients,
            )
    return list(merged.values())


@lru_cache(maxsize=8)
def _directory(hospitals: tuple[Hospital, ...], facilities: tuple[tuple[str, str], ...]) -> Directory:
    return Directory([*(Hospital(code, name) for code, name in facilities), *hospitals])
