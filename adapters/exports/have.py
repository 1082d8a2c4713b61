"""Hospital availability as EDXL-HAVE 1.0."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from adapters.exports.case import Case
from adapters.exports.document import Document
from adapters.exports.oasis import add, finish, timestamp
from bot.capacity import source
from bot.ledger.patients import Category, Status
from prompts import say

_NAMESPACES = {
    "xmlns": "urn:oasis:names:tc:emergency:EDXL:HAVE:1.0",
    "xmlns:xnl": "urn:oasis:names:tc:ciq:xnl:3",
}
_CODE_LIST = "urn:oasis:names:tc:emergency:have:1.0:triagecolorcode"
_COLOURS = {  # HAVE has no grey.
    Category.IMMEDIATE: "Red",
    Category.DELAYED: "Yellow",
    Category.MINOR: "Green",
    Category.DECEASED: "Black",
}


def as_have(case: Case) -> Document:
    root = Element("HospitalStatus", _NAMESPACES)
    for code in case.hospitals:
        _hospital(add(root, "Hospital"), case, code)
    return finish(root)


def _hospital(hospital: Element, case: Case, code: str) -> None:
    name = add(hospital, "Organization/OrganizationInformation/xnl:OrganisationName")
    name.set("xnl:OrganisationID", code)
    add(name, "xnl:NameElement", case.hospital_name(code))

    beds, diversion = case.beds(code), case.incident.diversions.on.get(code)
    department = add(hospital, "EmergencyDepartmentStatus")
    if diversion:
        traffic = add(department, "EMSTraffic")
        add(traffic, "EMSTrafficStatus", "Closed")
        add(traffic, "EMSTrafficReason", case.typed(diversion.reason) or say("oasis.diversion"))
    elif source(beds) == "report":
        add(department, "EMSTraffic/EMSTrafficStatus", "Normal")

    # Silence is never zero, so an unknown figure is left out.
    left = {category: max(bed.left, 0) for category, bed in beds.items() if bed.left is not None}
    _triage_counts(department, "EMSCapacity", left)
    _triage_counts(department, "EMSCensus", _census(case, code))
    over = {category: -bed.left for category, bed in beds.items() if bed.left and bed.left < 0}
    add(
        department,
        "CommentText",
        say("oasis.beds", drill=case.incident.drill, source=source(beds), over=over),
    )

    # The age of the hospital's own word, not of this export.
    heard = [bed.at for bed in beds.values() if bed.at] + ([diversion.at] if diversion else [])
    add(hospital, "LastUpdateTime", timestamp(case, max(heard, default=case.incident.opened_at)))


def _census(case: Case, code: str) -> dict[Category, int]:
    """A patient with an outcome has left the emergency department."""
    here = [
        patient.category
        for incident in case.ledger.incidents.values()
        for patient in incident.roll.all.values()
        if patient.hospital == code and patient.status is Status.ARRIVED
        if patient.id not in incident.hospitals.outcomes
    ]
    return {category: here.count(category) for category in _COLOURS if category in here}


def _triage_counts(department: Element, name: str, counts: Mapping[Category, int]) -> None:
    if counts:
        element = add(department, name)
        add(element, "TriageCodeListURN", _CODE_LIST)
        for category, count in counts.items():
            code = add(element, "TriageCode")
            add(code, "TriageCodeValue", _COLOURS[category])
            add(code, "TriageCountQuantity", count)
