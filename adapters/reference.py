"""The command reference, from the declarations: python -m adapters.reference"""

from bot.commands import COMMANDS, KEYWORDS, Command
from bot.commands.help import purpose
from bot.region.roles import COMMAND, CONTROL, EVERYONE, SCENE, Role, Roles
from prompts import say

_GROUPS = {"control": CONTROL, "command": COMMAND, "scene": SCENE}


def page() -> str:
    rows = [_row(COMMANDS[keyword]) for keyword in sorted(COMMANDS)]
    groups = {name: [role for role in Role if role in roles] for name, roles in _GROUPS.items()}
    return say("help.reference", rows=rows, groups=groups) + "\n"


def _row(command: Command) -> dict[str, object]:
    return {
        "keywords": [keyword for keyword, meant in KEYWORDS.items() if meant is command],
        "purpose": purpose(command),
        "roles": _named(command.roles) + ([say("help.plan_adds")] if command.plan_adds else []),
        "examples": list(dict.fromkeys(e for examples in command.examples.values() for e in examples))[:4],
    }


def _named(roles: Roles) -> list[str]:
    if roles == EVERYONE:
        return []
    whole = {name: group for name, group in _GROUPS.items() if group <= roles}
    return [*whole, *(role for role in Role if role in roles.difference(*whole.values()))]


if __name__ == "__main__":
    print(page(), end="")
