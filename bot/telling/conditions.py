"""Who hears of a diversion, of contamination, of a surge, and of a transfer called off."""

from bot import phrases, polling
from bot.ledger.conditions import DeconSet
from bot.ledger.hospitals import DiversionSet, SurgeSet, TransferSet
from bot.ledger.incidents import Incident
from bot.messages import Kind
from bot.region.roles import COMMAND, CONTROL, SCENE, Role
from bot.telling import alarms
from bot.telling.announcements import declaration
from bot.turn import Turn
from prompts import say


def diversion(turn: Turn, event: DiversionSet) -> None:
    incident, code, now = turn.ledger.incidents[event.incident], event.hospital, event.diversion
    before = incident.diversions.on.get(code)
    turn.record(event)
    if before and now and before.reason == now.reason:
        return  # Only renewed.
    inbound = [patient for each in turn.ledger.open_incidents() for patient in each.roll.inbound(code)]
    text = say("diversion.news", hospital=code, diversion=now, inbound=phrases.tags(inbound))
    if now and inbound:
        alarms.sound(turn, incident, "diversion", code, text, roles=CONTROL, patients=inbound)
    else:
        for each in turn.ledger.open_incidents():
            alarms.silence(turn, each, "diversion", code)
        turn.tell(turn.roster.holders(CONTROL, incident), Kind.ALERT if now else Kind.NOTICE, text, incident)
    if not any(person.id == turn.author for person in turn.roster.staff(code, incident)):
        text = say("diversion.for_you", hospital=code, diversion=now, by=turn.roster.name(turn.author))
        turn.tell(turn.roster.staff(code, incident), Kind.NOTICE, text, incident)


def transfer_withdrawn(turn: Turn, event: TransferSet) -> None:
    """The two hospitals hear of it from the change to the patient."""
    incident = turn.ledger.incidents[event.incident]
    transfer = incident.hospitals.transfers[event.number]
    turn.record(event)
    text = say("transfer.withdrawn", t=transfer, p=turn.ledger.patients[transfer.patient])
    turn.tell(turn.roster.holders([Role.BASE], incident), Kind.NOTICE, text, incident)


def decon(turn: Turn, event: DeconSet) -> None:
    """Every hospital hears, since the contaminated also walk in."""
    turn.record(event)
    incident = turn.ledger.incidents[event.incident]
    news = say("decon.news", name=incident.name, on=event.on, agent=event.agent)
    kind = Kind.ALERT if event.on else Kind.NOTICE
    turn.tell(turn.roster.holders(CONTROL | COMMAND | SCENE | {Role.CREW}, incident), kind, news, incident)
    for code in polling.involved(turn):
        theirs = [patient for patient in incident.roll.all.values() if patient.hospital == code]
        if event.on and theirs:
            text = say("decon.yours", news=news, tags=phrases.tags(theirs))
            alarms.sound(turn, incident, "decon", code, text, hospital=code)
        else:
            alarms.silence(turn, incident, "decon", code)
            turn.tell(turn.roster.staff(code, incident), kind, news, incident)


def surge(turn: Turn, event: SurgeSet) -> None:
    """Hospitals that can take such patients are drawn in, even from outside the county."""
    turn.record(event)
    incident = turn.ledger.incidents[event.incident]
    news = surge_news(turn, incident, event.surge)
    turn.tell(turn.roster.holders(CONTROL | COMMAND, incident), Kind.NOTICE, news, incident)
    involved = polling.involved(turn)
    for code in involved:
        turn.tell(turn.roster.staff(code, incident), Kind.NOTICE, news, incident)
    if event.on:
        newcomers = [code for code in _able(turn, event.surge) if code not in involved]
        polling.poll(turn, incident, newcomers, lead=f"{declaration(turn, incident)} {news}")


def surge_news(turn: Turn, incident: Incident, name: str) -> str:
    return say(
        "surge.news",
        incident=incident.name,
        name=name,
        on=name in incident.hospitals.surges,
        surge=turn.region.plan.surges.get(name),
        able=_able(turn, name),
    )


def _able(turn: Turn, name: str) -> list[str]:
    surge = turn.region.plan.surges.get(name)
    return [h.code for h in turn.region.hospitals if surge and surge.prefers.lower() in h.capabilities]
