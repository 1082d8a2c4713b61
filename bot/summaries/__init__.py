"""Summaries: one for each role, as a compact text and as a sheet for chat."""

from bot.ledger.incidents import Incident, Summarised
from bot.messages import Kind, Sheet
from bot.region.roles import COMMAND, CONTROL, Role, Roles
from bot.summaries import beds, digest, exceptions, hospitals, scene, totals
from bot.turn import Turn
from prompts import say

_SEE_BEDS = frozenset({Role.MEDCOMM, Role.TRANSPORT, Role.BASE})


def send_summaries(turn: Turn, incident: Incident, headline: str = "") -> None:
    for recipient in turn.roster.holders(CONTROL | COMMAND, incident):
        news = digest.lines(turn, incident, recipient)
        told = recipient.id in turn.present
        text, sheet = summary(turn, incident, recipient.roles, headline="" if told else headline, news=news)
        # One that carries news is not replaced by the next, which would not repeat it.
        topic = None if headline or news else f"summary {incident.id}"
        turn.tell([recipient], Kind.SUMMARY, text, incident, sheet=sheet, topic=topic, urgent=False)
    turn.record(Summarised(incident.id))


def summary(
    turn: Turn, incident: Incident, roles: Roles, *, headline: str = "", news: list[str] | None = None
) -> tuple[str, Sheet]:
    title = say(
        "summary.title",
        i=incident,
        headline=headline,
        level=turn.region.plan.label(incident.level),
        time=turn.clock(turn.now),
    )
    texts, tables = [], []
    oversees = bool(roles & (COMMAND | {Role.DUTY}))
    if oversees or not roles & _SEE_BEDS or incident.id not in turn.ledger.open:
        texts += totals.lines(incident)
        tables.append(totals.table(incident))
    else:
        texts.append(totals.brief(incident))
    notes = texts[:] if not tables else []
    if oversees:
        texts += totals.load(incident)
        tables.append(totals.load_table(turn, incident))
    if roles & _SEE_BEDS and incident.id in turn.ledger.open:
        texts.append(beds.compact(turn))
        tables.append(beds.table(turn))
    rest = hospitals.lines(turn, incident, roles) + scene.lines(turn, incident, roles)
    if roles & (CONTROL | COMMAND):
        rest += exceptions.lines(turn, incident)
    rest += news or []
    sheet = Sheet(title, "\n\n".join(filter(None, tables)), "\n".join(notes + rest))
    return "\n".join([title, *texts, *rest]), sheet
