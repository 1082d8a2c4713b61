"""Charge nurses who answer polls and confirm arrivals, by typing what real ones would."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from adapters.rehearsal.rehearsal import Rehearsal, Sent
from bot.ledger.patients import Patient, Status
from bot.messages import Kind
from bot.region.roles import Role
from prompts import say

ANSWER_TIME = timedelta(seconds=3)
DRIVE_TIME = timedelta(seconds=8)


class SimulatedHospitals:
    def __init__(self, rehearsal: Rehearsal) -> None:
        self._rehearsal = rehearsal
        people = rehearsal.region.people
        self._nurses = {p.hospital: p.id for p in people if p.hospital and Role.HOSPITAL in p.roles}
        self._polled: dict[str, datetime] = {}
        self._driving: dict[tuple[int, str], datetime] = {}  # A diverted patient starts a new drive.

    def hand_over(self, person: str) -> str | None:
        """Stop playing this person's hospital, so as never to contradict the user. Returns its code."""
        code = next((code for code, nurse in self._nurses.items() if nurse == person), None)
        if code:
            del self._nurses[code]
            self.watch([])
        return code

    def plays(self, code: str | None) -> bool:
        return code in self._nurses

    def watch(self, sent: Iterable[Sent]) -> None:
        now = self._rehearsal.now
        polled = {item.message.to for item in sent if item.message.kind is Kind.POLL}
        self._polled = {
            code: self._polled.get(code, now + ANSWER_TIME)
            for code, nurse in self._nurses.items()
            if nurse in polled or code in self._polled
        }
        trips = [(patient.id, str(patient.hospital)) for patient in self._on_the_road()]
        self._driving = {trip: self._driving.get(trip, now + DRIVE_TIME) for trip in trips}

    def next_time(self) -> datetime | None:
        return min([*self._polled.values(), *self._driving.values()], default=None)

    def due(self) -> list[tuple[str, str]]:
        """Who types what, now."""
        now, lines = self._rehearsal.now, []
        for code in [code for code, at in self._polled.items() if at <= now]:
            del self._polled[code]
            lines.append((self._nurses[code], self._beds(code)))
        arrivals: dict[str, list[str]] = {}
        for patient in self._on_the_road():
            trip = (patient.id, str(patient.hospital))
            if self._driving[trip] <= now:
                # Once only: should the desk ask something back, saying it again would not help.
                self._driving[trip] = now + timedelta(days=365)
                arrivals.setdefault(self._nurses[trip[1]], []).append(patient.label)
        return lines + [(nurse, say("demo.arrived", tags=tags)) for nurse, tags in arrivals.items()]

    def _on_the_road(self) -> list[Patient]:
        patients = self._rehearsal.desk.ledger.patients.values()
        return [p for p in patients if p.status is Status.EN_ROUTE and not p.void and self.plays(p.hospital)]

    def _beds(self, code: str) -> str:
        # Fresh figures would hand back the beds that the user has filled, or overrule ones they entered.
        if self._rehearsal.ledger_json()["hospitals"][code]["source"] == "report":
            return say("demo.same_beds")
        hospital = self._rehearsal.region.hospital(code)
        trauma = hospital is not None and "trauma" in hospital.capabilities
        return say("demo.beds", trauma=trauma)
