"""The commands, one module for each family. Importing a family declares its commands."""

from importlib import import_module
from pkgutil import iter_modules

from bot.commands.declaration import COMMANDS, KEYWORDS, Command

__all__ = ["COMMANDS", "KEYWORDS", "Command"]

for _family in iter_modules(__path__):
    import_module(f"{__name__}.{_family.name}")
