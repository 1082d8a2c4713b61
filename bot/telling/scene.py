"""Who hears of the scene's counts, its requests, and the patients who are ready to load."""

from bot import phrases
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.scene import Counted, Need, NeedSet, ReadySet
from bot.messages import Kind
from bot.region.roles import Role
from bot.summaries.scene import count_line
from bot.telling import alarms
from bot.turn import Turn
from prompts import say


def counted(turn: Turn, event: Counted) -> None:
    """The first count is the size-up. Later ones wait for the summary."""
    turn.record(event)
    incident = turn.ledger.incidents[event.incident]
    size_up = event.area == "triage" and event.figures and len(incident.scene.counts) == 1
    if size_up and "count" in turn.region.plan.tell_base:
        text = f"{incident.name}: {count_line(turn, incident, 'triage')}"
        turn.tell(turn.roster.holders([Role.BASE], incident), Kind.NOTICE, text, incident)


def ready(turn: Turn, incident: Incident, patients: list[Patient]) -> None:
    _tell_loaders(turn, incident, say("scene.ready", items=phrases.loading(patients)))


def not_ready(turn: Turn, event: ReadySet) -> None:
    turn.record(event)
    text = say("scene.not_ready", items=phrases.loading([turn.ledger.patients[event.patient]]))
    _tell_loaders(turn, turn.ledger.incidents[event.incident], text)


def _tell_loaders(turn: Turn, incident: Incident, text: str) -> None:
    roles = [Role.TRANSPORT, Role.MEDCOMM, *([Role.BASE] if "ready" in turn.region.plan.tell_base else [])]
    turn.tell(turn.roster.holders(roles, incident), Kind.NOTICE, text, incident)


def fillers(turn: Turn, incident: Incident, need: Need) -> list[Role]:
    """The commander holds any position that nobody fills."""
    if need.hospital:
        return [Role.DUTY if turn.roster.holders([Role.DUTY], incident) else Role.BASE]
    supervisor = Role.GROUP if turn.roster.people([Role.GROUP], incident) else Role.IC
    return [Role.SUPPLY, supervisor, *([Role.TRANSPORT] if need.for_units else [])]


def requested(turn: Turn, event: NeedSet) -> None:
    incident, need = turn.ledger.incidents[event.incident], event.need
    ordered = incident.scene.ambulances_ordered
    # A withdrawal that is undone is news to those who fill it, as the request first was.
    action = event.action if need.number in incident.scene.needs else "asked"
    turn.record(event)
    roles = fillers(turn, incident, need)
    text = say(
        f"need.{action}",
        need=need,
        asker=need.hospital or turn.roster.name(need.author),
        by=turn.roster.name(turn.author),
    )
    asker = [person] if (person := turn.roster.person(need.author)) else []
    if action == "asked":
        alarms.sound(turn, incident, "request", need.number, text, roles=roles)
    elif action == "withdrawn":
        turn.tell([*turn.roster.holders(roles, incident), *asker], Kind.NOTICE, text, incident)
    else:
        turn.tell(asker, Kind.NOTICE, text, incident)
    if action in ("filled", "withdrawn"):
        alarms.silence(turn, incident, "request", need.number)
    limit = turn.region.plan.ambulances.report_order_of
    large = limit and action == "asked" and need.ambulances >= limit
    if limit and (large or ordered < limit <= incident.scene.ambulances_ordered):
        text = say("need.large_order", name=incident.name, count=incident.scene.ambulances_ordered)
        turn.alert([Role.DUTY], text, incident)
