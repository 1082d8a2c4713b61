"""Comparing the names in a file, and suggesting the one that was meant."""

import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from prompts import say


def bare(name: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def unknown(what: str, given: object, known: Iterable[str]) -> str:
    """Says that `given` is not a known `what`, and offers the nearest, or else all there are."""
    names = {name.casefold(): name for name in known}
    near = [names[match] for match in get_close_matches(str(given).casefold(), names, n=1, cutoff=0.65)]
    return say("files.unknown", what=what, given=given, near=near, known=list(names.values()))
