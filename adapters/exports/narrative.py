"""An event in words. A kind that is not listed here is never printed, so no name can slip in."""

from adapters.exports.case import Case
from bot.ledger.beds import BedsReported, NoticeFailed
from bot.ledger.conditions import BaseSet, DeconSet, FootingSet
from bot.ledger.events import Event
from bot.ledger.hospitals import DiversionSet, SurgeSet, TransferSet
from bot.ledger.incidents import FacilitySet, IncidentOpened, LevelReached, LevelSet, PhaseChanged, UpdateSent
from bot.ledger.polls import SilenceEscalated
from bot.ledger.posts import RoleHandedOver
from bot.ledger.scene import Counted, NeedSet, StaySet
from prompts import say

TURNING_POINTS = (
    *(IncidentOpened, FootingSet, LevelSet, LevelReached, PhaseChanged, UpdateSent),
    *(RoleHandedOver, BaseSet, DeconSet, SurgeSet, FacilitySet),
    *(DiversionSet, SilenceEscalated, NoticeFailed, TransferSet),
)
_ROUTINE = (BedsReported, Counted, StaySet, NeedSet)


def describe(case: Case, event: Event) -> str | None:
    if not isinstance(event, TURNING_POINTS + _ROUTINE):
        return None
    return say(
        f"narrative.{event.kind}",
        e=event,
        typed=case.typed,
        author=case.author,
        level=case.region.plan.label,
        tag=lambda id: case.ledger.patients[id].label,
    )
