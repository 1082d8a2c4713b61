"""The journal's mark on what came by radio, where a call sign proves nothing."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from bot.ledger.events import Entry, Event

if TYPE_CHECKING:
    from bot.ledger.state import Ledger


@dataclass(frozen=True)
class HeardByRadio(Event, kind="heard_by_radio"):
    """Follows the events of one line."""

    incident: int | None
    call_sign: str
    patients: tuple[int, ...] = ()
    hospitals: tuple[str, ...] = ()  # Those whose beds it reported.

    def apply(self, ledger: "Ledger", entry: Entry) -> None:
        """It is evidence for a review, and changes no figure."""
