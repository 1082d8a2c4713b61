"""`facility`: a destination that the region file lacks."""

import re

from bot.commands.declaration import command
from bot.commands.lookup import bad_line, incident_of
from bot.language import words
from bot.language.tokens import Cursor
from bot.ledger.incidents import FacilitySet
from bot.plan_rules import county_of
from bot.region.roles import CONTROL, Role
from bot.region.spelling import bare
from bot.request import Refused, Request
from prompts import say

_SITE = re.compile(
    r"\b(?:(?:fts|ccp)[0-9]*\b|field (?:treatment|hospital)|treatment site|aid station|casualty collection)",
    re.I,
)


@command(
    "facility",
    roles=CONTROL,
    examples={
        Role.BASE: (
            "facility SBCH Santa Barbara Cottage",
            "facility FTS1 Fairgrounds treatment site",
            "facility list",
        )
    },
)
def facility(request: Request) -> None:
    turn, cursor = request.turn, request.cursor
    word = cursor.peek().word
    if cursor.words() == ["list"]:
        request.reply(say("plan.neighbours", counties=turn.region.plan.neighbours))
        return
    reserved = word in words.CATEGORIES or word in words.SEXES or word in words.LABELS or word == "air"
    if not re.fullmatch(r"[a-z][a-z0-9]{1,9}", word) or reserved or re.fullmatch(r"[mf][0-9]+", word):
        raise bad_line(request, "code")
    incident, directory = incident_of(request), turn.directory()
    if known := directory.read(Cursor(word)):
        raise Refused(
            say("transport.facility_exists", code=word.upper(), name=directory.hospitals[known[0]].name)
        )
    whole = cursor.rest()
    code = cursor.take().word.upper()
    # In `facility Henry Mayo` the code is part of the name, and the name tells the county.
    listed = (bare(name) for names in turn.region.plan.neighbours.values() for name in names)
    name = whole if bare(whole).startswith(tuple(listed)) else cursor.rest() or code
    if (known := directory.read(cursor)) and not cursor:
        raise Refused(
            say("transport.facility_exists", code=known[0], name=directory.hospitals[known[0]].name)
        )
    site = _SITE.search(f"{code} {name}") is not None
    turn.record(FacilitySet(incident.id, code, name, site))
    county = county_of(turn.region, incident, code)
    request.reply(say("transport.facility_added", code=code, name=name, site=site, county=county))
