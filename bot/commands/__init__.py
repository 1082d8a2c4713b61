"""The commands, one module for each family. Importing a family declares its commands."""

from bot.commands import (  # noqa: F401
    arrivals,
    beds,
    corrections,
    declaring,
    facilities,
    guests,
    help,
    incidents,
    queries,
    tagging,
    transport,
    undo,
    walk_ins,
)
from bot.commands.declaration import COMMANDS, KEYWORDS, Command

__all__ = ["COMMANDS", "KEYWORDS", "Command"]
