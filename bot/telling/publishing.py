"""Changes of which people hear at once. A command and its `undo` both pass here, and so tell alike."""

from bot.ledger.conditions import BaseSet, DeconSet
from bot.ledger.events import Event
from bot.ledger.hospitals import DiversionSet, SurgeSet, TransferSet
from bot.ledger.posts import RoleHandedOver
from bot.ledger.scene import Counted, NeedSet, ReadySet
from bot.telling import conditions, posts, scene
from bot.turn import Turn


def publish(turn: Turn, event: Event) -> None:
    """Record the event, and tell those whom it concerns."""
    match event:
        case Counted():
            scene.counted(turn, event)
        case ReadySet(since=None):
            scene.not_ready(turn, event)
        case NeedSet():
            scene.requested(turn, event)
        case DiversionSet():
            conditions.diversion(turn, event)
        case DeconSet():
            conditions.decon(turn, event)
        case SurgeSet():
            conditions.surge(turn, event)
        case TransferSet(transfer=None):
            conditions.transfer_withdrawn(turn, event)
        case BaseSet():
            posts.base_moved(turn, event)
        case RoleHandedOver():
            posts.handed_over(turn, event)
        case _:
            turn.record(event)
