"""The fields of a patient line, in any order. Words that no reader takes are kept as the injuries."""

import re
from collections.abc import Callable

from bot.language import person, trip, words
from bot.language.draft import Context, Draft
from bot.language.fields import Reading
from bot.language.tokens import Cursor, Token, split
from bot.language.words import bag

# These say nothing by themselves, and are passed over only on the way to a field.
_CONNECTIVES = bag(
    "is now a an and the patient pt upgrade upgraded downgrade downgraded retriage retriaged re triage "
    "triaged changed change priority as to & +"
)
_LONGEST_LEAD = 4
_JOINED_LABEL = re.compile(r"(eta|step|age|unit)([0-9].*|m[0-9]+)", re.I)


def _read_injuries(draft: Draft) -> bool:
    """After the label `injuries`, nothing is a field."""
    cursor = draft.cursor
    if draft.among_injuries or not cursor.skip("injuries", "injury", "inj") or not cursor:
        return False
    if cursor.peek().word == "to":
        return False
    draft.start, cursor.place = cursor.place, len(cursor.tokens)
    return draft.keep()


def _read_courtesy(draft: Draft) -> bool:
    if draft.among_injuries and draft.cursor.peek().word != "please":
        return False
    return draft.cursor.skip(*words.COURTESY, "now", "asap") or draft.cursor.skip_phrase("thank you")


_READERS: tuple[Callable[[Draft], bool], ...] = (
    person.read_either_or,
    trip.read_destination,
    trip.read_eta,
    trip.read_step,
    trip.read_departure,
    trip.read_m12,
    trip.read_carrier,
    person.read_category,
    person.read_sex,
    person.read_age,
    trip.read_bare_hospital,
)


def read_fields(cursor: Cursor, context: Context, *, labelled_injuries: bool = False) -> Reading:
    """Read to the end of the line."""
    tokens = [part for token in cursor.tokens[cursor.place :] for part in _unjoin(token)]
    cursor.place = len(cursor.tokens)
    draft = Draft(Cursor(cursor.line, tokens), context)
    fallbacks = (_read_injuries,) * labelled_injuries + (_read_courtesy, person.read_slip)
    while draft.cursor:
        first = draft.cursor.place
        if _read_field(draft) or _attempt(draft, fallbacks, first):
            draft.opens_with_field |= first == 0 and draft.previous != "injuries"
        else:
            draft.start, draft.cursor.place = first, first + 1
            draft.keep()
    return draft.finish()


def _read_field(draft: Draft) -> bool:
    first = draft.start = draft.cursor.place
    lead = 0
    while lead < _LONGEST_LEAD and draft.cursor.peek(lead).word in _CONNECTIVES and not draft.among_injuries:
        lead += 1
    # `to red` is a re-triage, so the last connective gives way before it is tried as a destination.
    if (
        lead
        and draft.cursor.peek(lead - 1).word == "to"
        and draft.cursor.peek(lead).word not in words.CATEGORIES
    ):
        lead -= 1
    if lead and draft.previous == "category" and draft.cursor.peek().word == "to":
        lead = 0
    return _attempt(draft, _READERS, first + lead)


def _attempt(draft: Draft, readers: tuple[Callable[[Draft], bool], ...], place: int) -> bool:
    for reader in readers:
        draft.start = draft.cursor.place = place
        if draft.cursor and reader(draft):
            return True
    draft.start = draft.cursor.place = place
    return False


def _unjoin(token: Token) -> list[Token]:
    match = _JOINED_LABEL.fullmatch(token.text)
    return split(token, match.groups()) if match else [token]
