"""The words that follow a patient's tag in an outcome, a release or a transfer, and a time entered late."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot import phrases, privacy
from bot.commands import amending
from bot.language.numbers import Clock, read_clock
from bot.language.private import HIDDEN
from bot.language.tokens import Cursor
from bot.ledger.identities import PHONE
from bot.ledger.incidents import Incident
from bot.request import Refused, Request
from bot.turn import Turn
from prompts import say

BEFORE_DECLARATION = timedelta(hours=2)  # The first units are there before anyone declares.


@dataclass(frozen=True, slots=True)
class Note:
    text: str
    at: datetime | None
    screened: bool  # Something private was left out, and the sender has yet to be told.

    @property
    def warning(self) -> str | None:
        return say("private.left_out") if self.screened else None


def read_note(request: Request, incident: Incident, tags: Sequence[str]) -> Note:
    """A note reaches people who may not know names, and `to husband` is apt to be followed by one."""
    refuse_second_patient(request, incident, tags)
    typed, clock = split_time(request.cursor.rest())
    at = past_time(request.turn, clock, incident.opened_at - BEFORE_DECLARATION) if clock else None
    if clock and not at:
        raise Refused(say("transfer.bad_time", typed=phrases.quote(f"at {clock}")))
    text = PHONE.sub(HIDDEN, privacy.without_names(request.turn, typed, prose=True))
    return Note(text, at, screened=text != typed and not request.typed)


def refuse_second_patient(request: Request, incident: Incident, tags: Sequence[str]) -> None:
    """In `dispo 4821 admitted, 4822 died` the death must not end as a note about 4821."""
    meant = {patient.id for tag in tags for patient in incident.roll.find(tag)}
    for token in Cursor(PHONE.sub("", request.cursor.rest())).tokens:
        if not token.has_digit or (token.is_number and len(token.word) < 3):
            continue  # `bed 4`
        if any(patient.id not in meant for patient in incident.roll.find(token.word.upper())):
            raise Refused(say("scene.second_patient", tag=token.word.upper(), keyword=request.keyword))


def split_time(text: str) -> tuple[str, Clock | None]:
    """The text without its `at 14:20`, and that time."""
    cursor = Cursor(text)
    while cursor:
        start = cursor.peek().start
        timed = cursor.skip("at", "@") or cursor.peek(1).gap == ":"
        if timed and (clock := read_clock(cursor)):
            return f"{text[:start].rstrip(' ,')} {cursor.rest()}".strip(" ,."), clock
        if cursor.peek().start == start:
            cursor.take()
    return text.rstrip("."), None


def past_time(turn: Turn, clock: Clock | None, earliest: datetime) -> datetime | None:
    """Now, if no time was given. None if it cannot be."""
    if clock is None:
        return max(turn.at, earliest)
    time = amending.moment(turn, clock)
    possible = earliest.replace(second=0, microsecond=0) <= time <= turn.at + amending.WATCHES_DIFFER
    return max(min(time, turn.at), earliest) if possible else None
