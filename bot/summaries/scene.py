"""The scene's figures: counts against tags, the tarps, staging, requests and the morgue."""

from math import ceil

from bot import phrases
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import BED_CATEGORIES, Category, Patient, Status
from bot.ledger.scene import Area, Need, UnitKind
from bot.levels import patient_count
from bot.region.roles import COMMAND, CONTROL, Role, Roles
from bot.turn import Turn
from prompts import say

_LEADERS = CONTROL | COMMAND


def lines(turn: Turn, incident: Incident, roles: Roles) -> list[str]:
    """Each role sees what it acts on."""
    overseers = COMMAND | {Role.DUTY}
    loaders = {Role.TRANSPORT, Role.MEDCOMM, Role.TREATMENT}
    shown = [
        (_LEADERS | {Role.TRIAGE, Role.TREATMENT}, count_line(turn, incident, "triage")),
        (overseers | {Role.SUPPLY}, _requests(incident)),
        (overseers | {Role.TREATMENT, Role.REUNIFICATION}, _uninjured(incident)),
        ({Role.MORGUE}, _morgue(incident) if Role.MORGUE in roles else ""),
    ]
    if incident.status is not Phase.CLOSED:
        shown += [
            (COMMAND | loaders | {Role.TRIAGE}, count_line(turn, incident, "tarps")),
            (loaders, _ready(incident)),
            (COMMAND | {Role.TRANSPORT, Role.STAGING}, _staged(incident)),
        ]
    return [line for readers, line in shown if line and roles & readers]


def count_line(turn: Turn, incident: Incident, area: Area) -> str:
    """Triage counts everyone it has found. The tarps hold only those who are still there."""
    snapshots = incident.scene.snapshots(area)
    if not snapshots:
        return ""
    count = snapshots[-1]
    tagged = incident.roll.from_scene if area == "triage" else waiting(incident, *count.figures)
    return say(
        "scene.count",
        area=area,
        time=turn.clock(count.at),
        figures={category: count.figures[category] for category in Category if category in count.figures},
        total=count.total,
        tagged=tagged,
    )


def waiting(incident: Incident, *categories: Category) -> int:
    counts = incident.roll.counts
    return sum(counts[c, Status.ON_SCENE] + counts[c, Status.ASSIGNED] for c in categories)


def ready_to_load(incident: Incident) -> list[Patient]:
    """The sickest first, and otherwise in the order in which treatment called them."""
    patients = (incident.roll.all.get(id) for id in incident.scene.ready)
    order = [*Category, None]
    return sorted((p for p in patients if p and p.on_scene), key=lambda p: order.index(p.category))


def open_requests(incident: Incident) -> list[Need]:
    return [need for need in incident.scene.needs.values() if need.filled_at is None]


def units_to_order(turn: Turn, incident: Incident) -> str:
    rule = turn.region.plan.ambulances
    counted = incident.scene.counts[-1].figures if incident.scene.counts else {}
    patients = sum(counted.get(category, 0) for category in BED_CATEGORIES) or patient_count(incident)
    if not rule.patients_each or not patients:
        return ""
    ambulances = ceil(patients / rule.patients_each)
    responders = ceil(ambulances / rule.per_first_responder) if rule.per_first_responder else 0
    return say("staging.order", ambulances=ambulances, responders=responders)


def _ready(incident: Incident) -> str:
    patients = ready_to_load(incident)
    return say("scene.ready", items=phrases.loading(patients)) if patients else ""


def _staged(incident: Incident) -> str:
    if not incident.scene.stays:
        return ""
    kinds = [stay.kind for stay in incident.scene.staged.values()]
    return say(
        "staging.brief", counts={kind: kinds.count(kind) for kind in (*UnitKind, None) if kind in kinds}
    )


def _requests(incident: Incident) -> str:
    items = [f"#{need.number} {phrases.quote(need.text, 30)}" for need in open_requests(incident)]
    return say("need.brief", items=phrases.listed(items, 5)) if items else ""


def _uninjured(incident: Incident) -> str:
    people = incident.identities.uninjured.values()
    present = sum(person.time_out is None for person in people)
    return say("summary.uninjured", total=len(people), present=present) if people else ""


def _morgue(incident: Incident) -> str:
    dead = [p for p in incident.roll.all.values() if p.category is Category.DECEASED and not p.hospital]
    return say("scene.morgue", items=phrases.tags(dead, 200)) if dead else ""
