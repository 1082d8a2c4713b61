"""Where the rules meet the database."""

from bot.desk.desk import Desk
from bot.desk.fold import fold

__all__ = ["Desk", "fold"]
