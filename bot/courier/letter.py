"""An outgoing message in the courier's hands, and the reference by which a receipt names it."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from bot.courier.limits import VOICE
from bot.desk.records import load_outgoing
from bot.messages import Outgoing
from storage.outbox import Change, Queued, State

_STAMP = re.compile(r"([0-9]{1,18})\.([0-9]{1,4})\.([0-9]{1,4})")


class Stamp(NamedTuple):
    """A letter, as it stood when a parcel left."""

    id: int
    leg: int
    bounces: int


@dataclass(eq=False, slots=True)
class Letter:
    id: int
    outgoing: Outgoing
    state: State = State.WAITING
    leg: int = 0  # The place in the route of the address last tried.
    refused: set[int] = field(default_factory=set)  # Legs that are not worth another try.
    bounces: int = 0  # Receipts that said it did not arrive.
    reason: str = ""  # For the last failure.
    # Not stored: after a restart, a letter is sent from its first part and waited for afresh.
    parts_sent: int = 0
    waiting_since: float = 0

    @classmethod
    def load(cls, queued: Queued) -> Self:
        progress = json.loads(queued.progress) if queued.progress else {}
        return cls(
            queued.id,
            load_outgoing(queued.outgoing),
            queued.state,
            leg=progress.get("leg", 0),
            refused=set(progress.get("refused", ())),
            bounces=progress.get("bounces", 0),
            reason=progress.get("reason", ""),
        )

    def change(self) -> Change:
        progress = {
            "leg": self.leg,
            "refused": sorted(self.refused),
            "bounces": self.bounces,
            "reason": self.reason,
        }
        return Change(self.id, self.state, json.dumps(progress))

    @property
    def stamp(self) -> Stamp:
        return Stamp(self.id, self.leg, self.bounces)

    @property
    def is_call(self) -> bool:
        route = self.outgoing.route
        return bool(route) and all(address.channel == VOICE for address in route)

    @property
    def needs_report(self) -> bool:
        """People already know of the silence behind a call, and a report of a report would never end."""
        return not (self.is_call or self.outgoing.about_failure)


def write_reference(stamps: Sequence[Stamp], part: int | None) -> str:
    """It says all that a receipt needs, so nothing has to be stored before a parcel leaves."""
    whole = "-".join(".".join(map(str, stamp)) for stamp in stamps)
    return whole if part is None else f"{whole}_{part}"


def read_reference(reference: str) -> tuple[list[Stamp], bool]:
    """The stamps, and whether the parcel held those letters whole."""
    stamps, _, part = reference.partition("_")
    found = map(_STAMP.fullmatch, stamps.split("-"))
    return [Stamp(*map(int, match.groups())) for match in found if match], not part
