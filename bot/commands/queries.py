"""`status`, `where` and `missing`: looking, without changing anything."""

from collections.abc import Iterable

from bot import phrases, polling
from bot.asking import worded
from bot.commands.declaration import command
from bot.commands.incidents import named_incident
from bot.commands.lookup import bad_line, each_patient, incident_of, need_end, open_incidents, read_tags
from bot.language.tags import read_tag
from bot.ledger.incidents import Incident, Phase
from bot.ledger.patients import Patient, Status
from bot.ledger.questions import Matter, OpenQuestion
from bot.region.roles import COMMAND, CONTROL, EVERYONE, Role
from bot.request import Request
from bot.reunification import withheld_note
from bot.summaries import beds, exceptions, hospitals, scene, summary, totals
from prompts import say

_MOST = 200  # Tags in one list.


def _incidents(request: Request) -> list[Incident]:
    """Looking needs no question: a sender who has chosen none sees them all."""
    request.cursor.skip("?")
    if request.cursor:
        return [named_incident(request)]
    people, incidents = request.turn.ledger.people, open_incidents(request)
    ids = people.rooms.get(request.message.chat), people.chosen.get(request.sender.id)
    if len(incidents) > 1 and not any(incident.id in ids for incident in incidents):
        request.concerns(incidents[0])
        return incidents
    return [incident_of(request, late=True)]


@command("status", roles=EVERYONE, examples={Role.MEDCOMM: ("status",)}, needs_more=False, basic_for=EVERYONE)
def status(request: Request) -> None:
    if read_tag(request.cursor.fork()) and not any(
        request.line.lower().endswith(i.name.lower()) for i in open_incidents(request)
    ):
        where(request)
        return
    for incident in _incidents(request):
        if request.only_hospital:
            request.reply(_for_hospital(request, incident, request.only_hospital))
        else:
            text, sheet = summary(request.turn, incident, request.sender.roles)
            request.reply(text, sheet=sheet)


def _for_hospital(request: Request, incident: Incident, code: str) -> str:
    turn = request.turn
    own = [patient for patient in incident.roll.all.values() if patient.hospital == code]
    level = turn.region.plan.label(incident.level)
    return say(
        "query.hospital",
        title=say("summary.title", i=incident, headline="", level=level, time=turn.clock(turn.now)),
        totals=phrases.sentence(
            totals.brief(incident),
            *hospitals.lines(turn, incident, request.sender.roles),
            hospitals.diversion_line(turn, incident, code) if code in incident.diversions.on else None,
        ),
        inbound=[
            say("notice.patient", p=p, who=phrases.who(p), **phrases.times(turn, p)) for p in own if p.inbound
        ],
        arrived=phrases.tags((p for p in own if p.status is Status.ARRIVED), _MOST),
        beds=beds.with_ages(turn, [code]) if incident.status is not Phase.CLOSED else "",
    )


@command(
    "where",
    aliases=("where's", "wheres"),
    roles=EVERYONE,
    examples={Role.MEDCOMM: ("where 4821",)},
    basic_for=frozenset({Role.REUNIFICATION, Role.TRANSPORT}),
)
def where(request: Request) -> None:
    request.cursor.skip("is", "are")
    tags = read_tags(request)
    if not tags:
        raise bad_line(request, "tag")
    request.cursor.skip_all(("?", "going", "at", "now"))
    need_end(request)
    incident = incident_of(request, tags, late=True)
    for tag in tags:
        found = [patient for patient in incident.roll.find(tag) if _may_see(request, patient)]
        for patient in found or each_patient(request, incident, [tag]):
            record = phrases.record(request.turn, patient)
            request.reply(
                say("patient.read_back", record=record, was=""),
                _outcome(request, incident, patient),
                withheld_note(incident, patient),
            )


def _may_see(request: Request, patient: Patient) -> bool:
    """A hospital keeps sight of a patient whom it has sent on."""
    own = request.only_hospital
    return own is None or own in (patient.hospital, patient.sent_on_from)


def _outcome(request: Request, incident: Incident, patient: Patient) -> str | None:
    """Reunification has the name that goes with a tag, and so must not learn of a death here."""
    outcome = incident.hospitals.outcomes.get(patient.id)
    if outcome is None or not (request.may(CONTROL) or request.own_hospital == outcome.hospital):
        return None
    return say("transfer.outcome_brief", o=outcome, time=request.turn.clock(outcome.at))


@command(
    "missing",
    roles=EVERYONE,
    examples={Role.MEDCOMM: ("missing",)},
    needs_more=False,
    basic_for=CONTROL | COMMAND,
)
def missing(request: Request) -> None:
    turn = request.turn
    asked = list(turn.ledger.questions.open.values())
    if not open_incidents(request) and (held := [a for a in asked if a.question.matter is Matter.HELD]):
        request.reply("\n".join(_questions(request, held)) or say("query.nothing_held"))
        return
    for incident in _incidents(request):
        lines = [
            say(f"query.{name}", items=items)
            for name, items in _loose_ends(request, incident).items()
            if items
        ]
        lines += _questions(request, (a for a in asked if a.question.incident in (None, incident.id)))
        request.reply(say("query.missing", name=incident.name, lines=lines))


def _loose_ends(request: Request, incident: Incident) -> dict[str, str]:
    turn, hospital = request.turn, request.only_hospital

    def listed(patients: Iterable[Patient]) -> str:
        visible = (patient for patient in patients if _may_see(request, patient))
        return phrases.listed(visible, _MOST, lambda patient: say("query.item", p=patient))

    left = exceptions.unaccounted(incident)
    overdue = {p.id: p for p in left if exceptions.overdue(turn.region, p, turn.now)}
    waiting = [
        code for code, state in turn.ledger.polls.items() if state.silent_since and hospital in (None, code)
    ]
    leads = request.may(CONTROL | COMMAND)
    needs = [need for need in scene.open_requests(incident) if leads or need.author == request.sender.id]
    return {
        "overdue": listed(overdue.values()),
        "untold": listed(exceptions.untold(incident)),
        "on_scene": listed(p for p in left if p.status is Status.ON_SCENE),
        "assigned": listed(p for p in left if p.status is Status.ASSIGNED),
        "en_route": listed(p for p in left if p.status is Status.EN_ROUTE and p.id not in overdue),
        "held": listed(p for p in left if incident.holds(p)),
        "unmatched": listed(incident.roll.unmatched.values()),
        "untriaged": listed(incident.roll.untriaged.values()),
        "silent": phrases.listed(waiting if polling.active(turn.ledger) else [], _MOST),
        "requests": phrases.listed([f"#{need.number}" for need in needs], _MOST),
        "unacknowledged": phrases.listed(exceptions.unacknowledged(turn, incident) if leads else []),
    }


def _questions(request: Request, open_questions: Iterable[OpenQuestion]) -> list[str]:
    """The sender's own with their numbers, and for those in charge, everyone else's in brief."""
    turn, lines = request.turn, []
    for asked in open_questions:
        question = asked.question
        if request.sender.id in asked.first_numbers:
            lines.append(
                say("query.own_question", text=worded(question, asked.first_numbers[request.sender.id]))
            )
        elif request.may(CONTROL | COMMAND) or question.asked_by == request.sender.id:
            names = [turn.roster.name(id) for id in asked.first_numbers]
            about = phrases.quote(question.line) if question.hangs and question.line else question.subject
            lines.append(say("query.question", names=names, time=turn.clock(asked.asked_at), about=about))
    return lines
