"""`dest`: advice on where waiting patients could go. A person accepts it, and only if it still holds."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from bot import phrases, plan_rules
from bot.advice import reasons, situation
from bot.advice.planner import TRAUMA, Advice
from bot.capacity import figure
from bot.commands.declaration import COMMANDS, command
from bot.commands.lookup import each_patient, incident_of, need_end, read_tags
from bot.ledger.incidents import Incident
from bot.ledger.patients import BED_CATEGORIES, Category, Patient
from bot.ledger.questions import Matter, Option, Pins
from bot.region.roles import CONTROL, Role
from bot.request import Refused, Request, Waiting
from prompts import say

_MOST = 30  # Patients in one piece of advice: nobody can check more before accepting.


@dataclass(frozen=True, slots=True)
class Promise:
    """What was advised for one patient. The option that accepts it carries it, so it survives a restart."""

    patient: int
    category: Category
    hospital: str

    def pin(self) -> str:
        return f"advised {self.patient} {self.category} {self.hospital}"

    @staticmethod
    def among(pins: Pins) -> list["Promise"]:
        advised = (pin.split(maxsplit=3)[1:] for pin in pins.sure if pin.startswith("advised "))
        return [Promise(int(patient), Category(category), code) for patient, category, code in advised]


@command(
    "dest",
    aliases=("destination", "destinations"),
    roles=CONTROL,
    examples={Role.MEDCOMM: ("dest", "dest 4822")},
    needs_more=False,
    basic_for=frozenset({Role.MEDCOMM, Role.BASE}),
)
def dest(request: Request) -> None:
    cursor = request.cursor
    cursor.skip("for")
    rest = cursor.rest()
    tags = [] if cursor.skip("all") else read_tags(request)
    if tags and (cursor.peek().word == "to" or request.turn.directory().read(cursor.fork())):
        raise Refused(say("advice.use_send", rest=rest))
    cursor.skip("?")
    need_end(request)
    incident = incident_of(request, tags)
    if promises := Promise.among(request.pins):
        _accept(request, incident, promises)
    elif tags:
        _advise(request, incident, list(each_patient(request, incident, tags)), named=True)
    elif waiting := [p for p in incident.roll.all.values() if situation.waits(incident, p)]:
        _advise(request, incident, waiting, named=False)
    else:
        request.reply(say("advice.nobody"))


def _advise(request: Request, incident: Incident, patients: list[Patient], *, named: bool) -> None:
    turn = request.turn
    wanted = {patient.id for patient in _advisable(request, incident, patients)}
    advice = [a for a in situation.advise(turn, first=wanted if named else ()) if a.case.id in wanted]
    placed = [each for each in advice if each.offer]
    if unplaced := [each for each in advice if not each.offer]:
        request.reply(reasons.nothing_fits(turn, unplaced))
    if placed:
        _offer(request, incident, placed[:_MOST], more=len(placed[_MOST:]))


def _advisable(request: Request, incident: Incident, patients: list[Patient]) -> list[Patient]:
    """The others are answered for here."""
    waiting: dict[Category | None, list[Patient]] = {}
    for patient in patients:
        if situation.waits(incident, patient):
            waiting.setdefault(patient.category, []).append(patient)
        else:
            record = phrases.record(request.turn, patient)
            request.refuse(say("advice.not_waiting", record=record, inbound=patient.inbound))
    for category, group in waiting.items():
        if category not in BED_CATEGORIES:
            prompt = "advice.no_bed_category" if category else "advice.no_category"
            request.refuse(say(prompt, tags=phrases.tags(group), category=category))
    return [patient for category in BED_CATEGORIES for patient in waiting.get(category, ())]


def _offer(request: Request, incident: Incident, placed: Sequence[Advice], more: int) -> None:
    turn = request.turn
    promises = [Promise(a.case.id, a.case.category, a.offer.code) for a in placed if a.offer]
    second_best = [a for a in placed if a.offer and set(a.case.wants[:1]) - a.offer.capabilities]
    urgent = [a for a in second_best if a.case.category is Category.IMMEDIATE or a.case.wants[0] != TRAUMA]
    notes = phrases.sentence(
        reasons.whom_to_poll(turn, urgent, urgent[0].case.wants[0]) if urgent else None,
        say("advice.more", count=more) if more else None,
    )
    text = say("advice.advice", lines=reasons.by_hospital(turn, placed), notes=notes)
    label = say("advice.accept", count=len(promises), hospital=promises[0].hospital)
    pins = Pins(incident.id, sure=tuple(promise.pin() for promise in promises))
    options = [Option(label, "dest", pins), Option(say("question.no"))]
    if len(promises) > 1:
        request.ask(text, options, Matter.OTHER, "dest")
        return
    # It closes once the patient has a hospital, and is chased if the question that it replaces was.
    patient = turn.ledger.patients[promises[0].patient]
    hangs = any(question.hangs for question in request.own_questions(patient.label, Matter.HOSPITAL))
    request.ask(text, options, Matter.HOSPITAL, patient.label, patient=patient.id, hangs=hangs)


def _accept(request: Request, incident: Incident, promises: list[Promise]) -> None:
    """What still holds is carried out. Nothing is substituted for the rest: it gets new advice."""
    turn = request.turn
    promised = {promise.patient: promise.hospital for promise in promises}
    now = {a.case.id: a for a in situation.advise(turn, first=promised, promised=promised)}
    lapses = {promise: _lapse(request, incident, promise, now.get(promise.patient)) for promise in promises}
    for promise, why in lapses.items():
        patient = turn.ledger.patients[promise.patient]
        if why:
            request.refuse(say("advice.lapsed", tag=patient.label, hospital=promise.hospital, why=why))
        else:
            _send(request, patient, promise.hospital)
    lapsed = [turn.ledger.patients[promise.patient] for promise, why in lapses.items() if why]
    if again := [patient for patient in lapsed if situation.waits(incident, patient)]:
        _advise(request, incident, again, named=True)


def _lapse(request: Request, incident: Incident, promise: Promise, advice: Advice | None) -> str | None:
    """Why the advice no longer holds."""
    turn = request.turn
    patient = turn.ledger.patients[promise.patient]
    if patient.void:
        return say("advice.lapsed_gone")
    if patient.category is not promise.category:
        return say("advice.lapsed_category", category=patient.category)
    if not situation.waits(incident, patient):
        return say("advice.lapsed_moved", record=phrases.record(turn, patient))
    if advice and advice.offer and advice.offer.code == promise.hospital:
        return None
    left = figure(turn.ledger, turn.region, promise.hospital, promise.category).left or 0
    barred = plan_rules.barred(turn.region, incident, patient, promise.hospital)
    return barred or say("advice.lapsed_beds", free=left > 0, category=promise.category)


def _send(request: Request, patient: Patient, hospital: str) -> None:
    """As if the sender had typed it, with the same read-back and the same warnings."""
    each = request.for_line(
        f"send {patient.label} to {hospital}", Pins(patient.incident, patient.label, patient.id)
    )
    each.cursor.take()
    with suppress(Waiting):
        COMMANDS["send"].run(replace(each, keyword="send"))
