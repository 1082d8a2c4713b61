"""News of the incident itself: it opens, changes level, is clear, or closes."""

from bot import asking, phrases, polling
from bot.ledger.conditions import FootingSet
from bot.ledger.incidents import Incident, Phase, PhaseChanged
from bot.ledger.questions import Matter
from bot.messages import Kind
from bot.region.roles import COMMAND, CONTROL, EVERYONE, Role
from bot.summaries import send_summaries
from bot.telling import alarms
from bot.turn import Turn
from prompts import say


def tell_everyone(turn: Turn) -> None:
    for id, before in turn.before.incidents.items():
        incident = turn.ledger.incidents[id]
        if before is None:
            if incident.status is not Phase.CLOSED:
                _opened(turn, incident)
        elif any(isinstance(e.event, FootingSet) and e.incident == id for e in turn.entries):
            _activated(turn, incident)
        elif before != (incident.status, incident.level) and not (incident.drill and _real_opened(turn)):
            _changed(turn, incident, *before)
        _close_questions(turn, incident)


def declaration(turn: Turn, incident: Incident) -> str:
    level = turn.region.plan.level(incident.level)
    return say(
        "incident.declaration",
        i=incident,
        multi_patient=level is not None and level.declared_by == "mpi",
        level=level.label if level and not level.declared_by else None,  # Or it would say MCI twice.
        ends_drill=_ends_drill(turn, incident),
    )


def _ends_drill(turn: Turn, incident: Incident) -> bool:
    others = (turn.ledger.incidents[id] for id in turn.before.incidents if id != incident.id)
    return not incident.drill and any(other.drill and other.status is Phase.CLOSED for other in others)


def _real_opened(turn: Turn) -> bool:
    """Its declaration says that the drill is over, and nothing more should be heard of the drill."""
    return any(
        was is None and not turn.ledger.incidents[id].drill for id, was in turn.before.incidents.items()
    )


def _opened(turn: Turn, incident: Incident) -> None:
    news = declaration(turn, incident)
    alone = len(polling.active(turn.ledger)) == 1
    polling.poll(turn, incident, polling.involved(turn), lead=news, afresh=alone)
    _alert_leaders(turn, incident, say("incident.opened_alert", news=news, by=turn.roster.name(turn.author)))
    if _ends_drill(turn, incident):
        leaders = turn.roster.holders(CONTROL | COMMAND, incident)
        players = turn.roster.holders(EVERYONE - {Role.HOSPITAL}, incident)
        turn.tell((player for player in players if player not in leaders), Kind.ALERT, news, incident)


def _activated(turn: Turn, incident: Incident) -> None:
    news = say("incident.activated", news=declaration(turn, incident))
    for code in polling.involved(turn):
        turn.tell(turn.roster.staff(code, incident), Kind.NOTICE, news, incident, urgent=True)
    _alert_leaders(turn, incident, news)


def _alert_leaders(turn: Turn, incident: Incident, text: str) -> None:
    """Those at the scene know already, so only base and duty can be asked to acknowledge."""
    away = {Role.BASE, Role.DUTY}
    alarms.sound(turn, incident, "declaration", incident.name, text, roles=away)
    at_scene = [each for each in turn.roster.holders(CONTROL | COMMAND, incident) if not each.roles & away]
    turn.tell(at_scene, Kind.ALERT, text, incident)


def _changed(turn: Turn, incident: Incident, status: Phase, level: str | None) -> None:
    mistake = any(isinstance(e.event, PhaseChanged) and e.event.mistake for e in turn.entries)
    news = phrases.sentence(
        say("incident.level_news", i=incident, level=turn.region.plan.label(incident.level))
        if level != incident.level
        else None,
        say("incident.phase_news", i=incident, was=status, mistake=mistake)
        if status is not incident.status
        else None,
    )
    for code in polling.involved(turn):
        inbound = incident.roll.inbound(code) if status is not incident.status else ()
        text = say(
            "incident.hospital_news",
            news=news,
            status=incident.status if status is not incident.status and not mistake else None,
            inbound=phrases.tags(inbound),
            stood_down=incident.footing == "standby" and not incident.roll.all,
        )
        turn.tell(turn.roster.staff(code, incident), Kind.NOTICE, text, incident)
    if mistake:
        turn.alert(CONTROL | COMMAND, news, incident)
    else:
        reached = turn.region.plan.level(incident.level) if level != incident.level else None
        send_summaries(turn, incident, headline=phrases.sentence(news, reached.note if reached else None))


def _close_questions(turn: Turn, incident: Incident) -> None:
    for asked in list(turn.ledger.questions.open.values()):
        question = asked.question
        cleared = question.matter is Matter.PHASE and question.subject == incident.status
        if question.incident == incident.id and (incident.status is Phase.CLOSED or cleared):
            asking.close(turn, question)
