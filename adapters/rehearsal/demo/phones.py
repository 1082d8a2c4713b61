"""What is on the three phones beside the demo's board."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from itertools import count

from adapters.rehearsal.rehearsal import Sent
from bot.sign_in import is_for_the_page

USER = "medcomm"
NURSE = "vcmc"
OWNERS = (USER, NURSE, "duty")

_KEPT = 50


@dataclass(frozen=True, slots=True)
class Text:
    number: int
    at: datetime
    words: str
    kind: str  # The message's, or "typed".


class Phones:
    def __init__(self) -> None:
        self.threads = {owner: deque[Text](maxlen=_KEPT) for owner in OWNERS}
        self._numbers = count(1)

    def typed(self, at: datetime, person: str, words: str) -> None:
        self._add(person, at, words, "typed")

    def received(self, sent: Iterable[Sent]) -> None:
        for item in sent:
            message = item.message
            if not is_for_the_page(message):
                self._add(message.to, item.at, message.text, message.kind)

    def _add(self, person: str, at: datetime, words: str, kind: str) -> None:
        if person in self.threads:
            self.threads[person].append(Text(next(self._numbers), at, words, kind))
