"""Gets the outbox to people: in what order, how fast, by which address, and when to give up."""

from bot.courier.books import Books
from bot.courier.courier import Courier, Trip

__all__ = ["Books", "Courier", "Trip"]
