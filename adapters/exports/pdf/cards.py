"""A pocket card for each role, made from the command declarations so that it cannot fall out of date."""

from collections.abc import Iterable

from adapters.exports.document import Document
from adapters.exports.pdf.press import typeset
from bot.commands import COMMANDS, Command
from bot.commands.help import purpose
from bot.region.model import Region
from bot.region.roles import Role
from bot.views import Json
from prompts import say

_WORDS = ("duties", "basics", "others", "legend", "contact")
_IN_ORDER_OF_USE = ("mci", "tag", "beds", "dest", "send", "depart", "arrived", "walkin")


def cards_pdf(region: Region, roles: Iterable[Role]) -> Document:
    content = {
        "title": say("pocket.title", region=region.name),
        "words": {name: say(f"pocket.{name}") for name in _WORDS},
        "cards": [card(region, role) for role in roles],
    }
    return typeset("cards.typ", content)


def card(region: Region, role: Role) -> Json:
    allowed = [command for command in COMMANDS.values() if role in command.roles_under(region.plan)]
    basics = sorted((command for command in allowed if role in command.basic_for), key=_when_needed)
    others = sorted((command for command in allowed if command not in basics), key=lambda c: c.keyword)

    def example(command: Command) -> str:
        return command.examples_for(frozenset({role}))[0]

    duties = say(f"card.{role}", base=region.plan.base).splitlines()
    return {
        "role": say("paperwork.role", role=role),
        "duties": [*duties, *region.plan.cards.get(role, ())],
        "basics": [(example(command), purpose(command)) for command in basics],
        "others": [example(command) for command in others],
    }


def _when_needed(command: Command) -> int:
    return (*_IN_ORDER_OF_USE, command.keyword).index(command.keyword)
