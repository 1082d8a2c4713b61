"""A command is declared once. Its help, its reference page and a test of its examples follow from that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from bot.region.roles import Role, Roles
from bot.request import Request

Handler = Callable[[Request], None]


@dataclass(frozen=True, slots=True)
class Command:
    keyword: str  # Its purpose is worded in the prompt `purpose.KEYWORD`.
    run: Handler
    roles: Roles
    examples: Mapping[Role, tuple[str, ...]]  # By the role that would type them.
    needs_more: bool  # Alone, the keyword gives its help.
    basic_for: Roles  # The roles that see it under `?`.
    plainly_meant: Callable[[Request], bool] | None  # In a group, without a mention or a slash.

    def examples_for(self, roles: Roles) -> tuple[str, ...]:
        own = [example for role, examples in self.examples.items() if role in roles for example in examples]
        return tuple(own) or next(iter(self.examples.values()))


COMMANDS: dict[str, Command] = {}
KEYWORDS: dict[str, Command] = {}  # With the aliases.


def command(
    keyword: str,
    *,
    roles: Roles,
    examples: Mapping[Role, tuple[str, ...]],
    aliases: tuple[str, ...] = (),
    needs_more: bool = True,
    basic_for: Roles = frozenset(),
    plainly_meant: Callable[[Request], bool] | None = None,
) -> Callable[[Handler], Handler]:
    def declare(run: Handler) -> Handler:
        COMMANDS[keyword] = Command(keyword, run, roles, examples, needs_more, basic_for, plainly_meant)
        KEYWORDS.update(dict.fromkeys((keyword, *aliases), COMMANDS[keyword]))
        return run

    return declare
