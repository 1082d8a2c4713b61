"""Alerts that the region may have repeated until someone answers `ack`."""

from collections.abc import Iterable

from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.posts import Alarm, AlarmEnded, AlarmRaised
from bot.messages import Kind
from bot.region.model import Person, Repeatable
from bot.region.roles import Role
from bot.turn import Turn
from prompts import say


def sound(
    turn: Turn,
    incident: Incident,
    cause: Repeatable,
    about: object,
    text: str,
    *,
    roles: Iterable[Role] = (),
    hospital: str | None = None,
    patients: Iterable[Patient] = (),
) -> None:
    """With `patients`, it stops by itself once none of them is still where it found them."""
    alarm = Alarm(_subject(cause, about), text, tuple(sorted(roles)), hospital, turn.now, tuple(patients))
    people = hearers(turn, incident, alarm)
    # If one of those who should know has just typed it, somebody knows.
    unaware = people and all(person.id != turn.author for person in people)
    if cause in turn.region.repeat_until_ack and unaware and not incident.closed_at:
        turn.record(AlarmRaised(incident.id, alarm))
        text = say("alarm.first", text=text)
    staff = turn.roster.staff(hospital, incident) if hospital else []
    turn.tell([*turn.roster.holders(alarm.roles, incident), *staff], Kind.ALERT, text, incident)


def silence(turn: Turn, incident: Incident, cause: Repeatable, about: object) -> None:
    if (subject := _subject(cause, about)) in incident.alarms:
        turn.record(AlarmEnded(incident.id, subject, acknowledged=False))


def hearers(turn: Turn, incident: Incident, alarm: Alarm) -> list[Person]:
    """Whoever holds the roles now, so that an alarm follows a hand-over."""
    staff = turn.roster.staff(alarm.hospital, incident) if alarm.hospital else []
    return [*turn.roster.people(alarm.roles, incident), *staff]


def _subject(cause: Repeatable, about: object) -> str:
    return f"{cause.replace('_', ' ')} {about}"
