"""The ledger in memory: the fold of every event so far."""

from collections import defaultdict
from dataclasses import dataclass, field

from bot.ledger.beds import Beds
from bot.ledger.changes import Changes
from bot.ledger.events import Entry
from bot.ledger.guests import Guests
from bot.ledger.hospitals import Diversions
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.people import CommunicationsTest, People
from bot.ledger.polls import Polling
from bot.ledger.questions import Questions


@dataclass
class Ledger:
    incidents: dict[int, Incident] = field(default_factory=dict)
    open: dict[int, Incident] = field(default_factory=dict)
    patients: dict[int, Patient] = field(default_factory=dict)  # Voided ones too.
    beds: Beds = field(default_factory=Beds)
    diversions: Diversions = field(default_factory=Diversions)
    polls: defaultdict[str, Polling] = field(default_factory=lambda: defaultdict(Polling))
    questions: Questions = field(default_factory=Questions)
    changes: Changes = field(default_factory=Changes)
    people: People = field(default_factory=People)
    guests: Guests = field(default_factory=Guests)
    communications_test: CommunicationsTest | None = None
    last_incident: int = 0
    last_patient: int = 0
    last_question: int = 0

    def apply(self, entry: Entry) -> None:
        if reversal := entry.event.reversal(self):
            self.changes.pending.append(reversal)
        entry.event.apply(self, entry)

    def open_incidents(self) -> list[Incident]:
        return sorted(self.open.values(), key=lambda incident: incident.id)

    def polling(self, hospital: str) -> Polling:
        return self.polls.get(hospital) or Polling()

    def start_afresh(self) -> None:
        """Nothing from an earlier incident counts for, or can be undone in, the next."""
        self.beds = Beds()
        self.diversions = Diversions()
        self.polls.clear()
        self.changes = Changes(last=self.changes.last, pending=self.changes.pending[-1:])
        self.people.owe_drill = {}
