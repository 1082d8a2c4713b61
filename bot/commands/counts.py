"""`count` and `tarps`: snapshots from triage and from the treatment areas."""

from bot import asking, phrases
from bot.commands.declaration import COMMANDS, command
from bot.commands.lookup import bad_line, incident_of
from bot.language.census import Census, read_census
from bot.ledger.questions import Matter
from bot.ledger.scene import Area, Counted
from bot.levels import raise_level
from bot.region.roles import POSITIONS, Role
from bot.request import Request
from bot.summaries.scene import count_line, units_to_order
from bot.telling.publishing import publish
from prompts import say

_A_GREAT_MANY = 500  # In one category. It is more likely a tag, and it would raise the level for good.


@command(
    "count",
    aliases=("counts",),
    roles=POSITIONS,
    examples={Role.TRIAGE: ("count 5 10 20 2 dead",)},
    needs_more=False,
    basic_for=frozenset({Role.TRIAGE}),
)
def count(request: Request) -> None:
    _take(request, "triage")


@command(
    "tarps",
    aliases=("tarp",),
    roles=POSITIONS,
    examples={Role.TREATMENT: ("tarps 3 5 8",)},
    needs_more=False,
    basic_for=frozenset({Role.TREATMENT}),
)
def tarps(request: Request) -> None:
    _take(request, "tarps")


def _take(request: Request, area: Area) -> None:
    turn, cursor = request.turn, request.cursor
    cursor.skip("count", "update")
    if set(cursor.words()) <= {"?"}:
        example = COMMANDS[request.keyword].examples_for(request.sender.roles)[0]
        latest = count_line(turn, incident_of(request), area)
        request.reply(latest or say("scene.no_count", area=area, example=example))
        return
    census = read_census(cursor.rest())
    if census is None:
        raise bad_line(request, "Immediate, Delayed and Minor")
    incident = incident_of(request)
    _confirm_if_odd(request, census)
    earlier = incident.scene.snapshots(area)
    figures = (earlier[-1].figures if earlier else {}) | census.figures
    publish(turn, Counted(incident.id, area, figures))
    raise_level(turn, incident)
    for question in request.own_questions(request.keyword, Matter.OTHER):
        asking.close(turn, question)
    order = units_to_order(turn, incident) if area == "triage" else None
    request.reply(count_line(turn, incident, area), order)


def _confirm_if_odd(request: Request, census: Census) -> None:
    large = max(census.figures.values()) > _A_GREAT_MANY
    if census.unread or census.unlabelled_fourth or large:
        text = say("scene.count_unsure", unread=census.unread and phrases.quote(census.unread), large=large)
        label = say("beds.figures", figures=census.figures)
        request.confirm(text, label, "count", Matter.OTHER, request.keyword)
