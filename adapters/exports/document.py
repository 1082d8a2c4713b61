"""A finished export."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Document:
    content: bytes
    warning: str | None = None  # For whoever asked for it.
