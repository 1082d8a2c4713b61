"""Patients who should have arrived, and Immediate patients who should have left."""

from datetime import datetime, timedelta
from itertools import takewhile

from bot import asking, phrases
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient, PatientsChased
from bot.ledger.questions import Matter, Option, Pins, Question
from bot.ledger.roll import Watch
from bot.ledger.state import Ledger
from bot.region.model import Region
from bot.region.roles import Role
from bot.turn import Turn
from prompts import say

# Patients tagged within moments of each other share one alert.
_TOGETHER = timedelta(seconds=59)


def overdue_deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    timers = region.timers
    return _first(ledger, Watch.ETA, timers.past_eta) + _first(ledger, Watch.DEPARTURE, timers.without_eta)


def on_scene_deadlines(ledger: Ledger, region: Region) -> list[datetime]:
    return _first(ledger, Watch.TAGGING, region.timers.immediate_on_scene)


def chase_overdue(turn: Turn) -> None:
    timers = turn.region.timers
    for incident in turn.ledger.open_incidents():
        patients = _since(incident, Watch.ETA, turn.now - timers.past_eta)
        patients += _since(incident, Watch.DEPARTURE, turn.now - timers.without_eta)
        if patients:
            turn.record(PatientsChased(incident.id, tuple(patient.id for patient in patients)))
        for patient in patients:
            asked = _ask_hospital(turn, incident, patient)
            turn.alert(
                [Role.MEDCOMM],
                say("arrival.overdue", record=phrases.record(turn, patient), asked=asked),
                incident,
            )


def chase_on_scene(turn: Turn) -> None:
    limit = turn.region.timers.immediate_on_scene
    for incident in turn.ledger.open_incidents():
        if _since(incident, Watch.TAGGING, turn.now - limit):
            patients = _since(incident, Watch.TAGGING, turn.now - limit + _TOGETHER)
            turn.record(PatientsChased(incident.id, tuple(patient.id for patient in patients), on_scene=True))
            text = say(
                "transport.still_on_scene",
                tags=phrases.tags(patients, 100),
                minutes=limit.total_seconds() / 60,
            )
            turn.alert([Role.MEDCOMM, Role.TRANSPORT], text, incident)


def _ask_hospital(turn: Turn, incident: Incident, patient: Patient) -> bool:
    staff = turn.roster.staff(patient.hospital or "", incident)
    for earlier in turn.ledger.questions.about(patient.id):
        if earlier.matter is Matter.OVERDUE:
            asking.close(turn, earlier)
    if staff:
        pins = Pins(incident.id, patient.label, patient.id)
        question = Question(
            id=turn.ledger.last_question + 1,
            text=say("arrival.has_it", p=patient, who=phrases.who(patient)),
            options=(
                Option(say("arrival.it_has", p=patient), f"arrived {patient.label}", pins),
                Option(say("arrival.not_yet"), say("arrival.not_yet_line", p=patient), pins),
            ),
            matter=Matter.OVERDUE,
            subject=patient.label,
            incident=incident.id,
            patient=patient.id,
        )
        asking.put(turn, question, staff)
    return bool(staff)


def _first(ledger: Ledger, watch: Watch, delay: timedelta) -> list[datetime]:
    return [time + delay for incident in ledger.open.values() for time, _ in incident.roll.watches[watch][:1]]


def _since(incident: Incident, watch: Watch, cutoff: datetime) -> list[Patient]:
    due = takewhile(lambda item: item[0] <= cutoff, incident.roll.watches[watch])
    return [incident.roll.all[id] for _, id in due]
