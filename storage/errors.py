class StorageError(Exception):
    """The database cannot be used. The text names it and the cause, and holds no password and no data."""


class NoDatabase(StorageError):
    """There is none yet, though one could be made there."""
