"""Suggests the newcomer's next step, from how far the drill has got."""

from dataclasses import dataclass

from adapters.rehearsal.demo.hospitals import SimulatedHospitals
from bot.ledger.patients import Status
from bot.ledger.state import Ledger
from prompts import say


@dataclass(frozen=True, slots=True)
class Hint:
    text: str
    line: str = ""  # Ready to send.
    step: str = ""


class Guide:
    def __init__(self, hospitals: SimulatedHospitals) -> None:
        self._hospitals = hospitals
        self._tried: set[str] = set()  # Keywords typed since the first arrival.

    def typed(self, line: str, ledger: Ledger) -> None:
        if line and any(patient.status is Status.ARRIVED for patient in ledger.patients.values()):
            self._tried.add(line.split()[0].lower().strip("/?."))

    def hint(self, ledger: Ledger) -> Hint:
        if all(incident.closed_at for incident in ledger.incidents.values()):
            return _hint("closed")
        patients = [patient for patient in ledger.patients.values() if not patient.void]
        if any(patient.status is Status.ARRIVED for patient in patients):
            step = next((step for step in ("status", "wait") if step not in self._tried), "explore")
            return _hint(step)
        for status in (Status.EN_ROUTE, Status.ASSIGNED, Status.ON_SCENE):
            if patient := next((patient for patient in patients if patient.status is status), None):
                by_hand = status is Status.EN_ROUTE and not self._hospitals.plays(patient.hospital)
                return _hint("confirm" if by_hand else status.value, patient=patient)
        return _hint("first_patient")


def _hint(step: str, **values: object) -> Hint:
    text, _, line = say(f"demo.hint_{step}", **values).partition("\n> ")
    return Hint(text, line, step)
