"""Each hospital hears of every change to a patient who is, or was, its own."""

from dataclasses import replace

from bot import phrases, polling
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import Category, Origin, Patient, Status
from bot.messages import Kind
from bot.region.roles import Role
from bot.reunification import withheld_note
from bot.turn import Turn
from prompts import say


def tell_hospitals(turn: Turn) -> None:
    for id, before in turn.before.patients.items():
        after = turn.ledger.patients[id]
        old, new = _hospital(before), _hospital(after)
        if before and old and old != new:
            _tell_lost(turn, old, before, after)
        if new and old != new:
            _tell_gained(turn, new, before, after)
        elif before and new and _worth_telling(before, after):
            text = say(
                "notice.departed" if _only_left(before, after) else "notice.changed",
                patient=_as_seen_by_hospital(turn, after),
                was=phrases.was(before, after),
            )
            _notify(turn, new, text, before, after)


def _hospital(patient: Patient | None) -> str | None:
    return patient.hospital if patient and not patient.void else None


def _tell_gained(turn: Turn, code: str, before: Patient | None, patient: Patient) -> None:
    incident = turn.ledger.incidents[patient.incident]
    if patient.inbound:
        transfer = incident.hospitals.transfer_of(patient.id) if patient.sent_on_from else None
        seen = _as_seen_by_hospital(turn, patient)
        text = say(
            "notice.coming", p=patient, patient=seen, transfer=transfer, teach=_is_first(incident, patient)
        )
        _notify(turn, code, phrases.sentence(text, withheld_note(incident, patient)), patient)
        if (
            incident.status is Phase.ACTIVE
            and not turn.ledger.polling(code).polled
            and turn.region.hospital(code)
        ):
            polling.poll(turn, incident, [code])
    elif before and before.sent_on_from == code:
        _notify(turn, code, say("notice.stays", p=patient, who=phrases.who(patient)), patient)
    elif patient.origin is Origin.UNMATCHED:
        turn.alert([Role.MEDCOMM], say("arrival.unmatched_alert", p=patient), incident)
    elif before and before.void:
        _notify(
            turn, code, say("notice.changed", patient=_as_seen_by_hospital(turn, patient), was=""), patient
        )
    elif before and not before.hospital:
        turn.alert([Role.MEDCOMM], say("arrival.unsent_alert", p=patient, who=phrases.who(patient)), incident)


def _is_first(incident: Incident, patient: Patient) -> bool:
    """How to confirm an arrival is shown when a hospital's list starts, not with every patient."""
    return next(iter(incident.roll.inbound(patient.hospital or ""))).id == patient.id


def _tell_lost(turn: Turn, code: str, before: Patient, after: Patient) -> None:
    incident = turn.ledger.incidents[after.incident]
    if after.sent_on_from == code and after.inbound:
        _notify(turn, code, say("notice.sent_on", record=phrases.record(turn, after)), after)
        return
    if before.sent_on_from and before.sent_on_from == after.hospital:
        _notify(turn, code, say("notice.transfer_off", p=after, who=phrases.who(after)), before, after)
        return
    text = say(
        "notice.not_coming", p=after, who=phrases.who(before), had_arrived=before.status is Status.ARRIVED
    )
    if after.status is Status.ARRIVED and not after.void:
        alert = say("arrival.elsewhere_alert", p=after, who=phrases.who(after), before=before)
        turn.alert([Role.MEDCOMM, Role.BASE], alert, incident)
        _notify(turn, code, text, before, after, kind=Kind.ALERT)
    else:
        _notify(turn, code, text, before, after)


def _worth_telling(before: Patient, after: Patient) -> bool:
    """An arrival is no news to the hospital where it happened."""
    if after.status is Status.ARRIVED:
        return _clinical(before) != _clinical(after)
    return replace(before, eta_minutes=None) != replace(after, eta_minutes=None)


def _clinical(patient: Patient) -> tuple[object, ...]:
    return patient.label, patient.category, patient.sex, patient.age, patient.injuries, patient.step


def _only_left(before: Patient, after: Patient) -> bool:
    left = before.status is Status.ASSIGNED and after.status is Status.EN_ROUTE
    return left and _clinical(before) == _clinical(after)


def _as_seen_by_hospital(turn: Turn, patient: Patient) -> str:
    return say("notice.patient", p=patient, who=phrases.who(patient), **phrases.times(turn, patient))


def _notify(turn: Turn, code: str, text: str, *versions: Patient, kind: Kind = Kind.NOTICE) -> None:
    incident = turn.ledger.incidents[versions[0].incident]
    if incident.decon and versions[-1].hospital == code and not versions[-1].void:
        text = say("decon.notice", text=text)
    urgent = any(version.category is Category.IMMEDIATE for version in versions)
    turn.tell(
        turn.roster.staff(code, incident), kind, text, incident, urgent=urgent, patients=(versions[0].id,)
    )
