"""The incident as an alert in CAP 1.2."""

import re
from collections import Counter
from xml.etree.ElementTree import Element

from adapters.exports.case import Case
from adapters.exports.document import Document
from adapters.exports.oasis import add, finish, timestamp
from bot.ledger.incidents import Phase
from bot.ledger.patients import Category
from prompts import say


def as_cap(case: Case) -> Document:
    """Each state of the incident is an alert of its own: mcibot cannot know which earlier ones were sent."""
    incident, last = case.incident, case.own_entries[-1].recorded
    sender = "mcibot." + re.sub(r"\W+", "-", case.region.name.lower()).strip("-")
    name = f"{sender}.{incident.opened_at:%Y%m%d}.{incident.id}"

    alert = Element("alert", xmlns="urn:oasis:names:tc:emergency:cap:1.2")
    add(alert, "identifier", f"{name}.{len(case.own_entries)}")
    add(alert, "sender", sender)
    add(alert, "sent", timestamp(case, last))
    add(alert, "status", "Exercise" if incident.drill else "Actual")
    add(alert, "msgType", "Alert")
    add(alert, "scope", "Restricted")
    add(alert, "restriction", say("oasis.restriction"))
    add(alert, "incidents", name)
    _info(add(alert, "info"), case)
    return finish(alert)


def _info(info: Element, case: Case) -> None:
    incident = case.incident
    over, possible = incident.status is Phase.CLOSED, incident.footing == "standby"
    level, details = case.region.plan.label(incident.level), case.typed(incident.details)
    counts = Counter(patient.category for patient in case.patients)

    add(info, "category", "Health")
    add(info, "category", "Rescue")
    add(info, "event", say("oasis.event"))
    add(info, "responseType", "AllClear" if over else "Prepare" if possible else "Execute")
    add(info, "urgency", "Past" if over else "Expected" if possible else "Immediate")
    add(info, "severity", _severity(case))
    add(info, "certainty", "Possible" if possible else "Observed")
    add(info, "onset", timestamp(case, incident.opened_at))
    add(info, "senderName", case.region.name)
    add(info, "headline", say("oasis.headline", i=incident, level=level))
    add(info, "description", say("oasis.description", i=incident, details=details, patients=counts.total()))
    figures = {"level": incident.level, "estimate": incident.estimate, "patients": counts.total()}
    for key, value in (figures | {category.value: counts[category] for category in Category}).items():
        if value is not None:
            parameter = add(info, "parameter")
            add(parameter, "valueName", key)
            add(parameter, "value", value)
    add(info, "area/areaDesc", case.region.name)


def _severity(case: Case) -> str:
    """Any incident is a significant threat to life. Only the top of a plan's scale is extraordinary."""
    plan = case.region.plan
    rank = plan.rank(case.incident.level)
    if rank < 0:
        return "Unknown"
    return "Extreme" if rank >= 2 and rank == len(plan.levels) - 1 else "Severe"
