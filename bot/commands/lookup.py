"""Which incident, patient and hospital a line means. Where it could mean two, the sender is asked."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta

from bot import phrases
from bot.commands.declaration import COMMANDS
from bot.language import words
from bot.language.draft import Context
from bot.language.tags import read_tag
from bot.language.tokens import Token
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient
from bot.ledger.people import IncidentChosen
from bot.ledger.questions import Matter, Option
from bot.request import Refused, Request, Waiting
from prompts import say

LATE_ARRIVALS = timedelta(hours=72)
_AFTER_DRILL = timedelta(hours=2)


def open_incidents(request: Request) -> list[Incident]:
    only = request.turn.roster.guest_of(request.sender)
    return [incident for incident in request.turn.ledger.open_incidents() if only in (None, incident.id)]


def recent_incidents(request: Request) -> list[Incident]:
    """Closed, but still taking arrivals. Newest first, and no drill once anything real has happened."""
    turn = request.turn
    if turn.roster.guest_of(request.sender):
        return []
    incidents = reversed(turn.ledger.incidents.values())
    recent = [i for i in incidents if i.closed_at and turn.at - i.closed_at <= LATE_ARRIVALS]
    real = [incident for incident in recent if not incident.drill]
    return real if real or turn.ledger.open else recent


def visible_incidents(request: Request) -> list[Incident]:
    return open_incidents(request) + recent_incidents(request)


def incident_of(
    request: Request, names: Sequence[str] = (), *, late: bool = False, hangs: bool = False
) -> Incident:
    """`names` are the tags and units in the line. `late` admits an incident that has just closed."""
    turn, open_now = request.turn, open_incidents(request)
    recent = recent_incidents(request) if late else []
    if request.pins.incident:
        pinned = [incident for incident in open_now + recent if incident.id == request.pins.incident]
        if not pinned:
            raise Refused(say("incident.since_closed"))
        if request.sure("chosen") and not request.only_hospital:
            turn.record(IncidentChosen(pinned[0].id))
        return request.concerns(pinned[0])
    in_room = [i for i in open_now if turn.ledger.people.rooms.get(request.message.chat) == i.id]
    holding = _holding(open_now, names) or _holding(recent, names)[:1]
    candidates = in_room or holding or open_now or recent[:1]
    if not candidates:
        raise Refused(say("incident.none_open", may_declare=request.may(COMMANDS["mci"].roles)))
    chosen = [i for i in candidates if turn.ledger.people.chosen.get(request.sender.id) == i.id]
    if len(chosen or candidates) == 1:
        return request.concerns((chosen or candidates)[0])
    options = [request.again(i.name, "chosen", incident=i.id) for i in candidates]
    text = say("incident.which", line=phrases.quote(request.line))
    request.ask(text, options, Matter.LINE, names[0] if names else request.line, hangs=hangs)
    raise Waiting


def speaks_of_drill(request: Request) -> bool:
    """Whether the line may come from someone still playing the drill that a real incident ended."""
    turn = request.turn
    if "drill" not in request.line.lower() or any(incident.drill for incident in turn.ledger.open.values()):
        return False
    return any(
        i.drill and i.closed_at and turn.at - i.closed_at < _AFTER_DRILL
        for i in turn.ledger.incidents.values()
    )


def _holding(incidents: Iterable[Incident], names: Sequence[str]) -> list[Incident]:
    return [i for i in incidents if any(i.roll.find(name) or i.roll.knows_unit(name) for name in names)]


def is_known(request: Request, name: str) -> bool:
    return bool(_holding(visible_incidents(request), [name]))


def context(request: Request, incident: Incident | None = None, patient: Patient | None = None) -> Context:
    directory = request.turn.directory()
    moving = request.keyword in ("send", "depart", "divert")
    if incident is None:
        return Context(directory, moving=moving)
    return Context(directory, incident.roll.knows_unit, patient, moving)


def need_tag(request: Request) -> str:
    if tag := read_tag(request.cursor):
        return tag
    raise bad_line(request, "tag")


def read_tags(request: Request) -> list[str]:
    """Those at the cursor. After the first, only what is shaped like a tag or known as one."""
    cursor = request.cursor
    tags: list[str] = []
    while True:
        ahead = cursor.fork()
        ahead.skip_all(("tag", "tags", "patient", "patients", "pt", "and", "&", "+"))
        tag = read_tag(ahead)
        if not tag or (tags and sum(map(str.isdigit, tag)) < 3 and not _is_tag(request, tag)):
            return list(dict.fromkeys(tags))
        tags.append(tag)
        cursor.place = ahead.place


def _is_tag(request: Request, tag: str) -> bool:
    return any(incident.roll.find(tag) for incident in visible_incidents(request))


def bad_line(request: Request, wanted: str) -> Refused:
    """Names the part at fault, and shows an example."""
    examples = COMMANDS[request.keyword].examples_for(request.sender.roles)
    example = next((each for each in examples if " " in each and wanted != "end"), examples[0])
    rest = request.cursor.rest()
    return Refused(say("line.bad", wanted=wanted, found=rest and phrases.quote(rest, 30), example=example))


def need_end(request: Request) -> None:
    """No word is passed over: `clear the road` is not `clear`."""
    request.cursor.skip_all(words.COURTESY | {"now"})
    if request.cursor:
        raise bad_line(request, "end")


def candidates(request: Request, incident: Incident, tag: str) -> list[Patient]:
    if request.pins.patient and request.pins.tag == tag:
        pinned = incident.roll.all.get(request.pins.patient)
        return [pinned] if pinned else []
    return incident.roll.find(tag)


def ask_which(request: Request, tag: str, patients: Sequence[Patient], *more: Option) -> None:
    options = [
        request.again(
            phrases.who(p) if request.only_hospital in (None, p.hospital) else p.label, tag=tag, patient=p.id
        )
        for p in patients[:9]
    ]
    text = say("patient.which", tag=tag, count=len(patients))
    request.ask(text, [*options, *more], Matter.LINE, tag, hangs=request.keyword != "where")


def each_patient(request: Request, incident: Incident, tags: Sequence[str]) -> Iterator[Patient]:
    """A tag that is unknown or ambiguous is answered for, and does not hold up the others."""
    seen = set()
    for tag in [request.pins.tag] if request.pins.tag else tags:
        found = candidates(request, incident, tag) or _in_other_incidents(request, tag)
        if request.only_hospital:
            found = [patient for patient in found if patient.hospital == request.only_hospital]
        if len(found) > 1:
            ask_which(request, tag, found)
        elif not found:
            request.refuse(_unknown(request, incident, tag))
        elif found[0].id not in seen:
            seen.add(found[0].id)
            yield found[0]


def _in_other_incidents(request: Request, tag: str) -> list[Patient]:
    """One line may name patients of two incidents, unless its room or an answer has settled which."""
    if request.pins.patient or request.message.chat in request.turn.ledger.people.rooms:
        return []
    return [patient for incident in open_incidents(request) for patient in incident.roll.find(tag)]


def one_patient(request: Request, incident: Incident, tag: str) -> Patient:
    for patient in each_patient(request, incident, [tag]):
        return patient
    raise Waiting


def _unknown(request: Request, incident: Incident, tag: str) -> str:
    hospital = request.only_hospital
    visible = (p for p in incident.roll.all.values() if hospital in (None, p.hospital))
    return say(
        "patient.unknown",
        tag=tag,
        hospital=hospital,
        close=phrases.tags(near_tags(tag, visible)[:3]),
        may_tag=request.keyword in ("send", "depart"),
    )


def near_tags(tag: str, patients: Iterable[Patient]) -> list[Patient]:
    return [p for p in patients if words.slips(tag, p.tag) or words.slips(tag, p.tag[-len(tag) :])]


def need_hospital(request: Request) -> str:
    """The hospital named at the cursor. A near miss is offered, never taken."""
    cursor, directory = request.cursor, request.turn.directory()
    start = cursor.place
    codes = directory.read(cursor)
    if len(codes) == 1:
        return codes[0]
    if not codes:
        while cursor.peek().word.isalpha() and cursor.peek().word not in words.CATEGORIES:
            cursor.take()
    typed = cursor.since(start)
    if not typed:
        raise bad_line(request, "hospital")
    head, tail = request.line[: cursor.tokens[start].start], request.line[cursor.peek(-1).end :]
    options = [Option(code, f"{head}{code}{tail}", request.pins) for code in codes or directory.near(typed)]
    text = say(
        "line.which_hospital", typed=phrases.quote(typed), codes=[] if options else list(directory.hospitals)
    )
    request.ask(text, options, Matter.OTHER, request.keyword)
    raise Waiting


def names_patient(request: Request, token: Token) -> bool:
    return (
        (len(token.word) > 2 or not token.is_number)
        and token.has_digit
        and is_known(request, token.word.upper())
    )
