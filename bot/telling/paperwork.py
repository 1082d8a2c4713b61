"""The duty officer gets an incident's paperwork when it closes."""

from bot.ledger.incidents import Incident, IncidentOpened, Phase, PhaseChanged
from bot.messages import Kind, Outgoing, Priority, packet_topic
from bot.region.roles import Role
from bot.turn import Turn
from prompts import say


def send_packets(turn: Turn) -> None:
    for incident in _just_closed(turn):
        # Not through `tell`, which would leave out a duty officer who typed `close`.
        for holder in turn.roster.holders([Role.DUTY], incident):
            packet = Outgoing(
                to=holder.id,
                route=turn.roster.route(holder),
                kind=Kind.NOTICE,
                text=say("paperwork.packet", i=incident),
                priority=Priority.BACKGROUND,
                topic=packet_topic(incident.id),
                author=turn.author,
                incident=incident.id,
            )
            turn.send(packet)


def _just_closed(turn: Turn) -> list[Incident]:
    """But for one declared in error, and a drill that a real incident has cut short."""
    events = [entry.event for entry in turn.entries]
    changed = {event.incident for event in events if isinstance(event, PhaseChanged) and not event.mistake}
    real = any(isinstance(event, IncidentOpened) and not event.drill for event in events)
    incidents = (turn.ledger.incidents[id] for id in sorted(changed))
    return [each for each in incidents if each.status is Phase.CLOSED and not (each.drill and real)]
