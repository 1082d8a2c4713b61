"""The database. It keeps what it is given, in order, and knows no rule."""

from storage.errors import StorageError
from storage.store import MEMORY, Store
from storage.transaction import Transaction

__all__ = ["MEMORY", "StorageError", "Store", "Transaction"]
