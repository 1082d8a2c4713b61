"""The allow-list. These functions choose every value that a radio template is given about a patient."""

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from bot.capacity import figures
from bot.language.fields import spell_age
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import Patient
from prompts import say

if TYPE_CHECKING:
    from bot.turn import Turn

MOST_LISTED = 12  # A longer list would hold the channel for more than a minute.
_UNIT = re.compile(r"[A-Z]{0,6}[0-9]{1,4}[A-Z]?")  # `unit` takes any word, a medic's name included.


def who(patient: Patient) -> str:
    """`4821 IMM M/34`"""
    age = None if patient.age is None else spell_age(patient.age)
    return say("radio.who", tag=patient.label, category=patient.category, sex=patient.sex, age=age)


def record(turn: "Turn", patient: Patient) -> str:
    """`4821 IMM M/34 to VCMC by M12 ETA 14:15`"""
    return say(
        "radio.record",
        who=who(patient),
        void=patient.void,
        status=patient.status,
        hospital=patient.hospital,
        unit=patient.unit if _UNIT.fullmatch(patient.unit or "") else None,
        air=patient.air,
        step=patient.step,
        eta=turn.clock(patient.eta),
        decon=turn.ledger.incidents[patient.incident].decon and patient.inbound,
    )


def beds_left(turn: "Turn", code: str) -> str:
    """`VCMC 2/6/8 left`"""
    beds = figures(turn.ledger, turn.region, code).values()
    return say(
        "radio.beds_left",
        hospital=code,
        left=[bed.left for bed in beds],
        diverting=code in turn.ledger.diversions.on,
        planned=any(bed.source == "plan" for bed in beds),
        stale=any(bed.stale(turn.region, turn.now) for bed in beds),
    )


def standing(turn: "Turn", incident: Incident) -> str:
    """Its name and details are free text, and may be somebody's home."""
    return say(
        "radio.standing",
        footing=incident.footing,
        status=incident.status,
        level=incident.level,
        estimate=incident.estimate if incident.status is Phase.ACTIVE else None,
        decon=incident.decon,
    )


def totals(incident: Incident) -> str:
    counts = incident.roll.counts
    places = dict.fromkeys(status for _, status in counts)
    by_place = {place: sum(n for (_, status), n in counts.items() if status is place) for place in places}
    return say("radio.totals", total=len(incident.roll.all), places=by_place)


def inbound(patients: Iterable[Patient]) -> str:
    return say("radio.inbound", tags=capped([patient.label for patient in patients]))


def capped(items: Sequence[str]) -> list[str]:
    more = len(items) - MOST_LISTED
    return [*items[:MOST_LISTED], *([say("radio.more", count=more)] if more > 0 else [])]
