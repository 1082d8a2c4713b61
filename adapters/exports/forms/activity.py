"""ICS 214: what each person logged, and what they entered."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from adapters.exports.case import Case
from adapters.exports.narrative import describe
from adapters.exports.table import Form, table
from bot.ledger.patients import PatientSaved
from bot.ledger.posts import RoleHandedOver
from bot.ledger.scene import StaySet
from bot.region.roles import Role
from prompts import say

Line = tuple[datetime, str]


def logs(case: Case) -> list[Form]:
    lines: defaultdict[str, list[Line]] = defaultdict(list)
    for author, at, text in _entered(case):
        lines[author].append((at, text))
    for activity in case.incident.scene.log:
        lines[activity.author].append((activity.at, case.typed(activity.text) or ""))

    forms = []
    period = [case.clock(case.incident.opened_at), case.clock(case.ended_at)]
    for author, own in lines.items():
        own.sort(key=lambda line: line[0])
        name = case.author(author)
        position = say("paperwork.position", roles=_roles(case, author), period=period)
        forms.append(Form("activity", [table("time activity", own, caption=position)], [name], subject=name))
    return forms


def _entered(case: Case) -> Iterator[tuple[str, datetime, str]]:
    """A hospital holds no position, and its entries are on its own form."""
    staff = {person.id for person in case.region.people if person.roles == {Role.HOSPITAL}}
    for (author, at), entries in groupby(case.own_entries, lambda entry: (entry.author, entry.at)):
        if author is None or author in staff:
            continue
        tags: defaultdict[tuple[str, str | None, str | None], list[str]] = defaultdict(list)
        events = [entry.event for entry in entries]
        if any(isinstance(event, PatientSaved) for event in events):
            events = [event for event in events if not isinstance(event, StaySet)]  # Part of the departure.
        for event in events:
            if isinstance(event, PatientSaved):
                tags[event.action, event.patient.hospital, event.patient.unit].append(event.patient.label)
            elif text := describe(case, event):
                yield author, at, text
        for (action, hospital, unit), labels in tags.items():
            yield author, at, say("narrative.patients", action=action, tags=labels, to=hospital, unit=unit)


def _roles(case: Case, author: str) -> list[Role]:
    """Every position that they held at any time."""
    person = case.region.person(author)
    roles = set(person.roles if person else ())
    roles.update(guest.invitation.role for guest in case.ledger.guests.at.values() if guest.id == author)
    for event in (entry.event for entry in case.own_entries):
        if isinstance(event, RoleHandedOver) and event.post and author in event.post.holders:
            roles.add(event.role)
    return [role for role in Role if role in roles]
