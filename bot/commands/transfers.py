"""`transfer`: a second trip, from one hospital to another."""

from dataclasses import replace

from bot import phrases
from bot.commands import amending, read_back
from bot.commands.declaration import command
from bot.commands.hospital_lines import SPEAK_FOR_HOSPITALS, hospital_before, not_understood, sent_by_sender
from bot.commands.lookup import incident_of, one_patient
from bot.commands.notes import refuse_second_patient
from bot.commands.remarks import pass_to_base
from bot.language import words
from bot.language.fields import Reading
from bot.language.tags import read_tag
from bot.language.tokens import Cursor, Token
from bot.language.transfer import TransferLine, read_transfer, urgency_in
from bot.ledger.hospitals import Disposition, Transfer, TransferSet
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient, PatientSaved, Status
from bot.messages import Kind
from bot.region.plan import Urgency
from bot.region.roles import Role
from bot.request import Refused, Request
from bot.saving import save
from bot.telling.publishing import publish
from bot.timers.hospitals import limit_of
from prompts import say

_NOT_SENT_THERE = words.HEDGES | words.bag("from talk talked speak spoke report")


@command(
    "transfer",
    aliases=("xfer",),
    roles=SPEAK_FOR_HOSPITALS,
    examples={Role.HOSPITAL: ("transfer 4821 to LRHMC emergent", "transfer 4821 ambulance here")},
)
def transfer(request: Request) -> None:
    request.cursor.skip("tag", "patient", "pt")
    tag = read_tag(request.cursor)
    if tag is None:
        raise not_understood(request)
    incident = incident_of(request, [tag], late=True)
    patient = sent_by_sender(request, incident, tag) or one_patient(request, incident, tag)
    line = _read(request, incident, patient)
    under_way = patient.inbound and incident.hospitals.transfer_of(patient.id)
    if under_way and request.only_hospital in (None, patient.sent_on_from):
        if line.called_off:
            _call_off(request, incident, patient, under_way, line.reason)
        else:
            _save(request, incident, patient, under_way, line)
    elif line.trip.hospital and not line.called_off:
        _begin(request, incident, patient, line)
    elif under_way:
        raise Refused(say("transfer.not_yours", t=under_way, passed=pass_to_base(request, request.line)))
    else:
        raise Refused(say("transfer.none", p=patient))


def depart(request: Request) -> None:
    """`depart`, from a hospital."""
    tag = read_tag(request.cursor)
    incident = incident_of(request, [tag] if tag else [], late=True)
    patient = sent_by_sender(request, incident, tag) if tag else None
    under_way = patient and patient.inbound and incident.hospitals.transfer_of(patient.id)
    if not patient or not under_way:
        raise Refused(say("transfer.only_transfers", passed=pass_to_base(request, request.line)))
    _save(request, incident, patient, under_way, replace(_read(request, incident, patient), left=True))


def _read(request: Request, incident: Incident, patient: Patient) -> TransferLine:
    turn, cursor = request.turn, request.cursor
    refuse_second_patient(request, incident, [patient.tag])
    if "?" in cursor.words():
        raise not_understood(request)
    urgencies = turn.region.plan.transfers
    lead = _read_lead(request, patient)
    named = turn.directory().read(cursor.fork())
    hospital = (
        hospital_before(request, {*urgencies, "for", "unit", "by", "via", "eta"})
        if cursor.skip("to") or named
        else None
    )
    line = read_transfer(Cursor(cursor.line, [*lead, *cursor.tokens[cursor.place :]]), urgencies)
    checked = amending.with_possible_times(turn, Reading(line.trip))
    if checked.doubts:
        raise Refused(say("transfer.bad_time", typed=phrases.quote(checked.doubts[0].typed)))
    return replace(line, trip=replace(line.trip, hospital=hospital))


def _read_lead(request: Request, patient: Patient) -> list[Token]:
    """The words before the receiving hospital, less `from CMH`."""
    cursor, directory = request.cursor, request.turn.directory()
    lead = [cursor.take()] if urgency_in(cursor.peek().word, request.turn.region.plan.transfers) else []
    ahead = cursor.fork()
    sending = patient.sent_on_from if patient.inbound else patient.hospital
    if ahead.skip("from") and directory.read(ahead) == [sending]:
        cursor.place = ahead.place
    ahead = cursor.fork()
    if ahead.peek().word == "to" or directory.read(ahead.fork()):
        return lead
    while ahead and ahead.peek().word not in _NOT_SENT_THERE:
        if ahead.peek().word == "to" and directory.read(ahead.fork(1)):
            lead += cursor.tokens[cursor.place : ahead.place]
            cursor.place = ahead.place
            break
        ahead.take()
    return lead


def _begin(request: Request, incident: Incident, patient: Patient, line: TransferLine) -> None:
    turn, hospitals = request.turn, incident.hospitals
    if patient.status is not Status.ARRIVED or not patient.hospital:
        raise Refused(say("transfer.not_arrived", p=patient, own=bool(request.only_hospital)))
    receiving = line.trip.hospital
    if not receiving or receiving == patient.hospital:
        raise Refused(say("transfer.same_hospital", p=patient))
    if (outcome := hospitals.outcomes.get(patient.id)) and outcome.disposition is Disposition.DIED:
        raise Refused(say("transfer.has_died", p=patient))
    if _rule(request, line.urgency).same_crew:
        line = replace(line, trip=replace(line.trip, unit=line.trip.unit or patient.unit), left=True)
    number = max(hospitals.transfers, default=0) + 1
    new = Transfer(number, patient.id, patient.hospital, receiving, None, turn.at, request.sender.id)
    _save(request, incident, amending.sent_on(patient), new, line)


def _save(request: Request, incident: Incident, patient: Patient, was: Transfer, line: TransferLine) -> None:
    turn, trip = request.turn, line.trip
    known = was.number in incident.hospitals.transfers
    if trip.hospital == was.sending:
        raise Refused(say("transfer.back_to_sender", p=patient, hospital=was.sending))
    if known and line == TransferLine(reason=line.reason) and line.reason:
        raise not_understood(request)
    now = replace(
        was,
        receiving=trip.hospital or was.receiving,
        urgency=line.urgency or was.urgency,
        reason=line.reason or was.reason,
        ambulance_at=was.ambulance_at or (turn.at if line.ambulance_here else None),
    )
    after = amending.travelling(turn, patient, trip, departs=line.left)
    if line.ambulance_here and patient.status is not Status.EN_ROUTE:
        after = replace(after, status=Status.ASSIGNED, departed_at=None)  # A unit is named, but has not left.
    if now != was or not known:
        turn.record(TransferSet(incident.id, now.number, now))
    moved = after != turn.ledger.patients[after.id]
    if moved:
        save(turn, after, "transfer")
    news = say("transfer.recorded", t=now, who=phrases.who(after), p=after, **phrases.times(turn, after))
    if replace(now, ambulance_at=was.ambulance_at) != was or not known:
        readers = turn.roster.holders([Role.BASE], incident)
        readers += [] if moved else turn.roster.staff(now.receiving, incident)
        turn.tell(readers, Kind.NOTICE, news, incident)
    warnings = read_back.warnings(request, incident, [after]) if moved else []
    timed = [name for name, rule in turn.region.plan.transfers.items() if rule.leaves_within]
    unclocked = timed and not known and not now.urgency and after.awaits_transfer
    hint = say("transfer.how_urgent", tag=after.label, urgencies=timed) if unclocked else None
    request.reply(news, *warnings, hint or _next_step(request, after, now))


def _next_step(request: Request, patient: Patient, transfer: Transfer) -> str | None:
    if not patient.awaits_transfer:
        return None
    turn, limit = request.turn, limit_of(request.turn.region, transfer)
    within = _rule(request, transfer.urgency).leaves_within
    return say("transfer.next", limit=limit, time=turn.clock(limit.at), tag=patient.label, within=within)


def _rule(request: Request, urgency: str | None) -> Urgency:
    return request.turn.region.plan.transfers.get(urgency or "", Urgency())


def _call_off(request: Request, incident: Incident, patient: Patient, transfer: Transfer, why: str) -> None:
    """The first trip comes back from the history. What has been learnt of the patient since is kept."""
    turn = request.turn
    versions = (entry.event for entry in reversed(incident.history[patient.id]))
    first = next(
        e.patient for e in versions if isinstance(e, PatientSaved) and e.patient.status is Status.ARRIVED
    )
    back = replace(
        first,
        tag=patient.tag,
        twin=patient.twin,
        category=patient.category,
        sex=patient.sex,
        age=patient.age,
        injuries=patient.injuries,
        step=patient.step,
    )
    publish(turn, TransferSet(incident.id, transfer.number, None))
    save(turn, back, "transfer")
    request.reply(
        say("transfer.off", record=phrases.record(turn, back)), why and pass_to_base(request, request.line)
    )
