"""The scripts of the hospitals: bed reports, arrivals, walk-ins, and what they get wrong."""

from collections import Counter
from datetime import timedelta

from adapters.drills.scenario import Way
from adapters.drills.stage import GLANCE, Script, Stage
from bot.ledger.patients import BED_CATEGORIES, Category, Patient, Status
from bot.ledger.questions import Matter
from bot.region.model import Person
from bot.region.roles import Role
from prompts import say

_BED_SHARES = (0.2, 0.35, 0.45)
_DRIVE = timedelta(minutes=12)  # For a patient without an ETA.
_DIVERSION = timedelta(minutes=10)


def _nurse(stage: Stage, code: str) -> Person:
    return stage.cast.holder(Role.HOSPITAL, code)


def _capacity(stage: Stage, code: str) -> list[int]:
    totals = {stage.cast.hospitals[part]: total for part, total in stage.scenario.capacity.items()}
    total = totals.get(code) or stage.random.randint(12, 22)
    immediate, delayed = (round(total * share) for share in _BED_SHARES[:2])
    return [immediate, delayed, total - immediate - delayed]


def bed_reports(stage: Stage, code: str, *, silent: bool = False, clumsy: bool = False) -> Script:
    nurse, capacity = _nurse(stage, code), _capacity(stage, code)
    if silent:
        stage.mishap("silence", hospital=code)
        yield stage.cast.region.timers.escalate + stage.seconds(90, 300)
    if clumsy:
        yield stage.seconds(20, 60)
        yield from _run_together(stage, nurse, capacity)
    while True:
        if stage.ledger.polling(code).silent_since:
            yield stage.seconds(15, 110)
            load = stage.incident.roll.load
            free = [max(beds - load[code, c], 0) for beds, c in zip(capacity, BED_CATEGORIES, strict=True)]
            stage.act(nurse, "beds", figures=free, style=stage.random.randrange(4))
        yield GLANCE
        if lie := _false_full(stage, code):
            stage.mishap("false_full", hospital=code, minutes=lie.seconds // 60)
            stage.act(nurse, "full")
            yield lie


def _false_full(stage: Stage, code: str) -> timedelta | None:
    """How long it will stand, if it is due now. It comes once, after a true report."""
    lie = stage.scenario.false_full
    if not lie or stage.cast.hospitals[lie.hospital] != code or stage.elapsed < timedelta(minutes=4):
        return None
    return None if stage.has_had("false_full") else timedelta(minutes=lie.minutes)


def _run_together(stage: Stage, nurse: Person, capacity: list[int]) -> Script:
    line = "".join(str(beds) for beds in capacity)
    stage.mishap("slip", line=line)
    stage.type(nurse, line)
    yield stage.seconds(10, 30)
    for question in stage.questions(nurse):
        if question.matter is Matter.BEDS and question.options:
            stage.answer(nurse, question)
        elif question.matter is Matter.LINE:  # Four digits look like a tag.
            stage.answer(nurse, question, say("question.no"))


def arrivals(stage: Stage) -> Script:
    """Follows each unit that the ledger says has left."""
    followed: set[tuple[int, str | None]] = set()
    loads = 0
    while True:
        yield GLANCE
        trips: dict[tuple[str | None, str | None], list[Patient]] = {}
        for patient in stage.patients:
            if patient.status is Status.EN_ROUTE and (patient.id, patient.hospital) not in followed:
                followed.add((patient.id, patient.hospital))
                trips.setdefault((patient.hospital, patient.unit), []).append(patient)
        for load in trips.values():
            loads += 1
            stage.begin(_drive(stage, load, forgotten=loads == 3))


def _drive(stage: Stage, load: list[Patient], *, forgotten: bool) -> Script:
    code, region = str(load[0].hospital), stage.cast.region
    yield (load[0].eta or stage.now + _DRIVE) - stage.now + stage.seconds(-90, 180)
    # A destination that control added has no phone, so control confirms for it.
    speaker = _nurse(stage, code) if region.hospital(code) else stage.cast.holder(Role.BASE)
    if forgotten and not stage.is_player(speaker):
        stage.mishap("forgotten", hospital=code, tags=[patient.label for patient in load])
        yield region.timers.past_eta + stage.seconds(150, 240)
    now = (stage.ledger.patients[patient.id] for patient in load)
    if here := [patient for patient in now if patient.inbound and patient.hospital == code]:
        tags = [stage.call(patient) for patient in here]
        elsewhere = None if speaker.hospital else code
        stage.act(speaker, "arrived", tags=tags, at=elsewhere, style=stage.random.randrange(2))


def walk_ins(stage: Stage) -> Script:
    untagged = [casualty for casualty in stage.casualties if casualty.way.bypasses_triage]
    for casualty in untagged:
        yield casualty.appears - stage.elapsed
        if casualty is untagged[0]:
            stage.mishap("walk_ins", hospital=casualty.hospital, count=len(untagged))
        nurse = _nurse(stage, str(casualty.hospital))
        stage.act(nurse, "walk_in", c=casualty, police=casualty.way is Way.POLICE)


def diversion(stage: Stage, code: str) -> Script:
    yield timedelta(minutes=stage.scenario.minutes) / 4
    stage.mishap("diversion", hospital=code, minutes=_DIVERSION.seconds // 60)
    stage.diverting.add(code)
    stage.act(_nurse(stage, code), "diversion", on=True)
    yield _DIVERSION
    stage.diverting.remove(code)
    stage.act(_nurse(stage, code), "diversion", on=False)


def outcomes(stage: Stage) -> Script:
    """Simulated hospitals say what became of their patients, and send a few on to a trauma centre."""
    transfers = stage.scenario.transfers
    to_transfer = transfers.count if transfers else 0
    settled = set()
    while True:
        yield stage.seconds(120, 240)
        for patient in stage.patients:
            code = str(patient.hospital)
            waited = patient.arrived_at and stage.now - patient.arrived_at > timedelta(minutes=15)
            if not waited or patient.id in settled or not stage.cast.region.hospital(code):
                continue
            settled.add(patient.id)
            nurse, tag = _nurse(stage, code), stage.call(patient)
            if stage.is_player(nurse):
                continue
            if transfers and to_transfer and _may_be_transferred(stage, patient):
                to_transfer -= 1
                stage.act(nurse, "transfer", tag=tag, hospital=stage.cast.hospitals[transfers.to])
            else:
                stage.act(nurse, "outcome", tag=tag, category=patient.category)


def _may_be_transferred(stage: Stage, patient: Patient) -> bool:
    """Not if that would change a published load, or leave a hospital with nobody."""
    hospitals = stage.cast.hospitals
    fixed = {hospitals[part] for part in hospitals if part in stage.scenario.capacity or part[0] == "T"}
    loads = Counter(other.hospital for other in stage.patients)
    spare = patient.hospital not in fixed and loads[patient.hospital] > 1
    return spare and patient.category is Category.DELAYED
