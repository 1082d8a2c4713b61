"""`?`: help for the sender's role, from the declarations."""

from bot import phrases
from bot.commands.declaration import COMMANDS, KEYWORDS, Command, command
from bot.language import words
from bot.region.roles import EVERYONE, Role
from bot.request import Refused, Request
from prompts import say

# In the order in which an incident calls for them.
_FIRST = ("mci", "tag", "send", "depart", "beds", "arrived", "walkin")


@command(
    "?",
    aliases=("help", "commands"),
    roles=EVERYONE,
    examples={Role.MEDCOMM: ("?", "? tag", "? all")},
    needs_more=False,
)
def help(request: Request) -> None:
    request.cursor.skip_all(("?", "me", "with"))
    roles, topic = request.sender.roles, request.cursor.take().word
    allowed = [each for each in COMMANDS.values() if each.allows(request)]
    if not topic:
        allowed.sort(key=lambda each: _FIRST.index(each.keyword) if each.keyword in _FIRST else len(_FIRST))
        basics = [each.examples_for(roles)[0] for each in allowed if request.may(each.basic_for)]
        request.reply(say("help.basics", examples=basics, hospital=bool(request.own_hospital)))
    elif topic == "all":
        request.reply(
            say("help.all", keywords=sorted(each.keyword for each in allowed if each.keyword != "?"))
        )
    elif topic in KEYWORDS:
        request.reply(describe(request, KEYWORDS[topic]))
    else:
        close = words.nearest(topic, (each.keyword for each in allowed))
        raise Refused(say("help.unknown", typed=phrases.quote(topic), close=close[:1]))


def describe(request: Request, command: Command) -> str:
    return say(
        "help.command",
        purpose=purpose(command),
        examples=command.examples_for(request.sender.roles),
        allowed=command.allows(request),
    )


def purpose(command: Command) -> str:
    return say(f"purpose.{command.keyword}")
