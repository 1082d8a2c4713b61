"""Imports a contact list: all of it, or none."""

from pathlib import Path

from adapters.roster.contacts import ContactList
from adapters.roster.matching import Match, match_people
from adapters.roster.rewrite import changed_keys, keys_of, rewrite
from bot.files import decode, read_bytes, write_whole
from bot.region.document import Document
from bot.region.loader import parse_region
from prompts import say


def import_roster(contacts: Path, region_file: Path, *, dry_run: bool = False) -> str:
    """Add and update people in the region file, and say what changed. Nobody is ever removed."""
    saved = read_bytes(region_file)
    text = decode(saved, region_file)
    region = parse_region(text, region_file)
    listed = ContactList(contacts, region)
    matches = match_people(listed, region)
    listed.raise_mistakes()

    changes = [match for match in matches if changed_keys(match)]
    if changes:
        text = rewrite(Document(region_file, text), region, changes)
        parse_region(text, region_file)  # Never leave a file with which the service cannot start.
        if not dry_run:
            newline = "\r\n" if b"\r" in saved else "\n"
            write_whole(region_file, text.replace("\n", newline).encode())

    seen = {match.after.id for match in matches}
    return say(
        "roster.report",
        changes=[_describe(match) for match in changes],
        added=sum(match.before is None for match in changes),
        unchanged=len(matches) - len(changes),
        unlisted=[person.id for person in region.people if person.id not in seen],
        columns=listed.unread_columns,
        sheets=listed.unread_sheets,
        legacy_encoding=listed.legacy_encoding,
        file=region_file,
        dry_run=dry_run,
    )


def _describe(match: Match) -> str:
    before = _in_words(keys_of(match.before)) if match.before else None
    after = _in_words(changed_keys(match))
    return say("roster.updated" if before else "roster.added", person=match.after, before=before, after=after)


def _in_words(keys: dict[str, object]) -> dict[str, str]:
    return {
        key: " and ".join(map(str, value)) if isinstance(value, list) else str(value)
        for key, value in keys.items()
    }
