"""`blue`: people who were involved and are not hurt. They are listed in and out, and are never patients."""

from dataclasses import asdict, replace

from bot import phrases
from bot.commands.declaration import command
from bot.commands.lookup import incident_of
from bot.commands.naming import sex_and_age, warn_if_exposed
from bot.commands.notes import past_time, split_time
from bot.language import words
from bot.language.numbers import read_number
from bot.language.tokens import Cursor
from bot.language.uninjured import read_particulars
from bot.ledger.identities import Uninjured, UninjuredSaved
from bot.ledger.incidents import Incident
from bot.region.roles import COMMAND, CONTROL, SCENE, Role
from bot.request import Refused, Request
from prompts import say

_EXAMPLE = "blue First Last, 40, F, 805-555-0142"
_LONGEST = 300  # Characters.


@command(
    "blue",
    roles=CONTROL | COMMAND | SCENE | {Role.REUNIFICATION},
    examples={Role.TREATMENT: (_EXAMPLE, "blue list")},
    private=True,
)
def blue(request: Request) -> None:
    cursor = request.cursor
    said = cursor.words()
    incident = incident_of(request, late=True)
    if said == ["list"]:
        _count(request, incident)
    elif said[0] in ("out", "left") or (said[0].isdigit() and _signs_out(said)):
        _sign(request, incident, leaving=True)
    elif said[0] in ("in", "back") and cursor.peek(1).is_number:
        _sign(request, incident, leaving=False)
    else:
        cursor.skip("in")
        _list(request, incident)


def _signs_out(said: list[str]) -> bool:
    """`blue 3 out`, with or without a time."""
    last = next((word for word in reversed(said) if word.isalpha() and word not in ("at", "am", "pm")), None)
    return last in ("out", "left")


def _list(request: Request, incident: Incident) -> None:
    turn, identities, text = request.turn, incident.identities, request.cursor.rest()
    if len(text) > _LONGEST:
        raise Refused(say("reunification.too_long", most=_LONGEST))
    given = read_particulars(text)
    if not (given.name or given.phone or given.sex):
        raise Refused(say("reunification.blue_who", example=_EXAMPLE))  # `blue 3` is nobody aged three.
    person = Uninjured(identities.last_uninjured + 1, turn.at, **asdict(given))
    name = (person.name or "").casefold()
    namesakes = [
        other for other in identities.uninjured.values() if other.name and other.name.casefold() == name
    ]
    same = [
        other for other in namesakes if replace(person, number=other.number, time_in=other.time_in) == other
    ]
    if same:
        person, namesakes = same[0], []
    else:
        turn.record(UninjuredSaved(incident.id, person))
    request.reply(
        say(
            "reunification.blue_listed",
            u=person,
            already=bool(same),
            person=sex_and_age(person.sex, person.age),
            time_in=turn.clock(person.time_in),
            namesakes=[other.number for other in namesakes],
        ),
        say("reunification.blue_second") if _describes_another(given.notes) else None,
    )
    warn_if_exposed(request)


def _describes_another(notes: str | None) -> bool:
    other = read_particulars(notes or "")
    return bool(other.phone and other.name) or other.age is not None


def _sign(request: Request, incident: Incident, *, leaving: bool) -> None:
    turn = request.turn
    numbers, clock = split_time(request.cursor.rest()) if leaving else (request.cursor.rest(), None)
    for number in _read_numbers(Cursor(numbers)):
        before = incident.identities.uninjured.get(number)
        if before is None:
            request.refuse(say("reunification.blue_unknown", number=number))
            continue
        if (time := past_time(turn, clock, before.time_in)) is None:
            request.refuse(say("reunification.blue_time", number=number, time=clock))
            continue
        already = before.time_out == time if clock else (before.time_out is not None) == leaving
        person = before if already else replace(before, time_out=time if leaving else None)
        if not already:
            turn.record(UninjuredSaved(incident.id, person))
        request.reply(
            say(
                "reunification.blue_out" if leaving else "reunification.blue_back",
                u=person,
                already=already,
                person=sex_and_age(person.sex, person.age),
                time_out=turn.clock(person.time_out),
            )
        )


def _read_numbers(cursor: Cursor) -> list[int]:
    numbers: list[int] = []
    while cursor:
        if cursor.skip("out", "left", "in", "back", "and", "number", *words.COURTESY):
            continue
        in_range = bool(numbers) and cursor.peek().gap in ("-", ":")  # `3-5` is not 3 and 5.
        if in_range or (number := read_number(cursor)) is None:
            raise Refused(say("reunification.blue_which"))
        numbers.append(number)
    if not numbers:
        raise Refused(say("reunification.blue_which"))
    return list(dict.fromkeys(numbers))


def _count(request: Request, incident: Incident) -> None:
    listed = incident.identities.uninjured.values()
    here = [str(person.number) for person in listed if person.time_out is None]
    request.reply(
        say("reunification.blue_totals", listed=len(listed), here=here, numbers=phrases.listed(here))
    )
