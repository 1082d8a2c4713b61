"""`name`, `describe` and `withhold`. No reply repeats the words, so a reply is safe wherever it goes."""

from dataclasses import replace

from bot import phrases, privacy, reunification
from bot.commands.declaration import COMMANDS, command
from bot.commands.hospital_lines import each_in_care
from bot.commands.lookup import incident_of, read_tags
from bot.commands.notes import refuse_second_patient
from bot.language import words
from bot.language.tags import read_tag
from bot.ledger.identities import Identity, IdentitySaved, Naming
from bot.ledger.incidents import Incident
from bot.ledger.patients import Patient, Sex
from bot.ledger.questions import Matter
from bot.messages import Kind
from bot.region.roles import COMMAND, CONTROL, SCENE, Role
from bot.request import Refused, Request, Waiting
from prompts import say

# Crews too: they hear the name first. Entering one shows nothing.
_NAMERS = CONTROL | COMMAND | SCENE | {Role.CREW, Role.HOSPITAL, Role.REUNIFICATION}
_LONGEST = {"name": 100, "description": 500}  # Characters.
_NO_NAME = words.bag("unknown unk unidentified none no not name known given yet pending tbd na n a")


@command(
    "name",
    aliases=("names", "named"),
    roles=_NAMERS,
    examples={Role.REUNIFICATION: ("name 4821 First Last",)},
    basic_for=frozenset({Role.REUNIFICATION, Role.MORGUE}),
    private=True,
)
def name(request: Request) -> None:
    ahead = request.cursor.fork()
    if read_tag(ahead) and ahead.skip("description"):  # It was cut out of a patient line.
        describe(replace(request, keyword="describe"))
        return
    incident, patient, text = _read(request, "name")
    said = set(request.cursor.words())
    if said <= _NO_NAME and len(text) > 2:  # Whoever has no name is offered to every search that fits.
        raise Refused(say("reunification.no_name", tag=patient.label))
    refuse_second_patient(request, incident, [patient.tag])
    before, turn = incident.identities.of(patient.id), request.turn
    own = next((naming for naming in before.namings if naming.by == request.sender.id), None)
    others = [naming for naming in before.namings if naming is not own]
    if own and own.text == text:
        _read_back(request, patient, "name", already=True)
        return
    _save(request, patient, replace(before, namings=(*others, Naming(text, request.sender.id, turn.at))))
    # That a guess differs or agrees tells something of the name, so only those who may know it are told.
    may_know = reunification.may_know(turn.region, request.sender, incident, patient)
    disputed = [turn.roster.name(other.by) for other in others if may_know and differ(other.text, text)]
    _read_back(request, patient, "name", replaced=own and turn.clock(own.at), disputed=disputed)


def differ(one: str, other: str) -> bool:
    """A first name alone agrees with the full name, in either order."""
    first, second = (set(text.casefold().replace(",", " ").split()) for text in (one, other))
    return not (first <= second or second <= first)


@command(
    "describe",
    aliases=("desc", "description"),
    roles=_NAMERS,
    examples={Role.REUNIFICATION: ("describe 4821 tall, beard, work boots",)},
    basic_for=frozenset({Role.REUNIFICATION, Role.MORGUE}),
    private=True,
)
def describe(request: Request) -> None:
    """Descriptions add up, since each person notices something else."""
    incident, patient, text = _read(request, "description")
    before = incident.identities.of(patient.id)
    parts = before.description.split("; ") if before.description else []
    if text not in parts:
        _save(request, patient, replace(before, description="; ".join([*parts, text])))
    _read_back(request, patient, "description", already=text in parts)


def _read(request: Request, what: str) -> tuple[Incident, Patient, str]:
    cursor, example = request.cursor, COMMANDS[request.keyword].examples_for(request.sender.roles)[0]
    cursor.skip("of", "for")
    cursor.skip("tag", "patient", "pt")
    # In `4821 Charlie`, a word of the spelling alphabet is a name and no part of the tag.
    tag = read_tag(cursor) if cursor.peek().has_digit else _spoken_tag(request)
    if not tag:
        raise Refused(say("reunification.needs_tag", example=example))
    cursor.skip("description")
    cursor.skip("is")
    text = " ".join(cursor.rest().split()).strip(" ,")
    if not any(char.isalnum() for char in text):
        raise Refused(say("reunification.needs_words", what=what, example=example))
    if len(text) > _LONGEST[what]:
        raise Refused(say("reunification.too_long", most=_LONGEST[what]))
    incident = incident_of(request, [tag], late=True)
    patient = next(each_in_care(request, incident, [tag]), None)
    if patient is None:
        raise Waiting
    for question in request.turn.ledger.questions.about(patient.id):
        if question.matter is Matter.IDENTITY and question.asked_by == request.sender.id:
            raise Refused(say("reunification.unsettled", what=what, tag=tag))
    return incident, patient, text.removesuffix(".") if what == "name" else text


def _spoken_tag(request: Request) -> str | None:
    cursor = request.cursor
    tag = read_tag(cursor)
    if tag and tag[-1].isalpha():
        cursor.place -= 1
        return tag[:-1]
    return tag


def _save(request: Request, patient: Patient, identity: Identity) -> None:
    request.turn.record(IdentitySaved(patient.incident, patient.id, identity))


def _read_back(request: Request, patient: Patient, what: str, **notes: object) -> None:
    """Sex and age show a mistyped tag. The category is left out: it may be Deceased."""
    notes = {"already": False, "replaced": None, "disputed": ()} | notes
    person = sex_and_age(patient.sex, patient.age)
    request.reply(say("reunification.recorded", what=what, tag=patient.label, person=person, **notes))
    warn_if_exposed(request)


def sex_and_age(sex: Sex | None, age: float | None) -> str:
    return say("reunification.person", sex=sex, age=phrases.age(age))


def warn_if_exposed(request: Request) -> None:
    """The entry stands, since the words are out already. The next one need not be."""
    message = request.message
    if message.group or message.chat not in privacy.private_route(request.turn, request.sender, message):
        warning = say("reunification.exposed", group=message.group)
        if not any(warning in text for _, text in request.answer.parts):
            request.reply(warning)  # On a line of its own: the read-back may end in a command to copy.


@command(
    "withhold",
    aliases=("withold", "withheld"),
    roles=_NAMERS - {Role.CREW},
    examples={Role.MEDCOMM: ("withhold 4821",), Role.REUNIFICATION: ("withhold 4821", "withhold 4821 off")},
    basic_for=frozenset({Role.REUNIFICATION}),
    private=True,
)
def withhold(request: Request) -> None:
    cursor = request.cursor
    lift = cursor.skip("off", "lift")
    tags = read_tags(request)
    if not tags:
        raise Refused(say("reunification.needs_tag", example=COMMANDS["withhold"].examples_for(_NAMERS)[0]))
    lift |= cursor.words() in (["off"], ["lift"])
    incident = incident_of(request, tags, late=True)
    for patient in each_in_care(request, incident, tags):
        _set_withheld(request, incident, patient, not lift)
    if cursor and not lift:
        request.reply(say("reunification.reason_not_kept"))


def _set_withheld(request: Request, incident: Incident, patient: Patient, withheld: bool) -> None:
    turn, before = request.turn, incident.identities.of(patient.id)
    already = before.withheld == withheld
    if not (withheld or request.may(reunification.KNOW_ALL) or reunification.has(request.sender, patient)):
        request.refuse(say("reunification.only_duty_lifts", tag=patient.label))
        return
    request.reply(
        say(
            "reunification.withheld" if withheld else "reunification.lifted",
            tag=patient.label,
            already=already,
        )
    )
    if not already:
        _save(request, patient, replace(before, withheld=withheld))
        # These are the people whom a caller will ask.
        told = turn.roster.people([Role.REUNIFICATION], incident)
        told += turn.roster.staff(patient.hospital, incident) if patient.hospital else []
        text = say(
            "reunification.withheld_notice", tag=patient.label, withheld=withheld, by=request.sender.name
        )
        turn.tell(told, Kind.NOTICE, text, incident)
