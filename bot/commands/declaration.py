"""A command is declared once. Its help, its reference page and a test of its examples follow from that."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from bot.language.private import PRIVATE_KEYWORDS
from bot.region.plan import Plan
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
    plan_adds: Callable[[Plan], Iterable[Role]] | None = None  # Further roles that a county may allow.

    def allows(self, request: Request) -> bool:
        return request.may(self.roles_under(request.turn.region.plan))

    def roles_under(self, plan: Plan) -> Roles:
        return self.roles.union(self.plan_adds(plan)) if self.plan_adds else self.roles

    def examples_for(self, roles: Roles) -> tuple[str, ...]:
        own = [example for role, examples in self.examples.items() if role in roles for example in examples]
        # A hospital's own examples leave out which hospital is meant.
        others = (examples for role, examples in self.examples.items() if role is not Role.HOSPITAL)
        return tuple(own) or next(others, self.examples.get(Role.HOSPITAL, ()))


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
    plan_adds: Callable[[Plan], Iterable[Role]] | None = None,
    private: bool = False,
) -> Callable[[Handler], Handler]:
    """A `private` command's words may name someone, so its line is never quoted or passed on in full."""

    def declare(run: Handler) -> Handler:
        COMMANDS[keyword] = Command(
            keyword, run, roles, examples, needs_more, basic_for, plainly_meant, plan_adds
        )
        KEYWORDS.update(dict.fromkeys((keyword, *aliases), COMMANDS[keyword]))
        if private:
            PRIVATE_KEYWORDS.update(dict.fromkeys((keyword, *aliases), keyword))
        return run

    return declare
