"""Which of a letter's addresses to try, and when none is left."""

from collections.abc import Collection

from bot.courier.letter import Letter
from bot.courier.outages import Outages
from bot.messages import RADIO, Address, Priority

# Seconds for which every address may fail before a person is asked to phone instead.
GIVE_UP = {Priority.URGENT: 60, Priority.ROUTINE: 120, Priority.BACKGROUND: 300}
# Nothing backs up that request, and what broke the first message may be breaking it too.
GIVE_UP_ON_REPORT = 3600
# Transmissions are at least half a minute apart, and losing one or two is ordinary.
RADIO_GRACE = 60


class Routes:
    def __init__(self, channels: Collection[str]) -> None:
        self.outages = Outages()
        self._channels = frozenset(channels)
        self._moved: dict[Address, Address] = {}

    def address(self, letter: Letter, leg: int) -> Address:
        address = letter.outgoing.route[leg]
        return self._moved.get(address, address)

    def legs(self, letter: Letter) -> list[int]:
        return [
            leg
            for leg, address in enumerate(letter.outgoing.route)
            if leg not in letter.refused
            and address.channel in self._channels
            and (address.channel != RADIO or letter.outgoing.on_air)
        ]

    def choose(self, letter: Letter, now: float) -> int:
        """The first address that is not down; if all are, the one that may be tried soonest."""
        down = []
        legs = self.legs(letter)
        if letter.parts_sent and letter.leg in legs:
            legs.insert(0, letter.leg)  # Going back to an earlier address would start its parts over.
        for leg in legs:
            outage = self.outages.at(self.address(letter, leg))
            if outage is None or not outage.avoided(now):
                return leg
            down.append((outage.retry_at, leg))
        return min(down)[1]

    def retry_at(self, address: Address) -> float:
        outage = self.outages.at(address)
        return outage.retry_at if outage else 0

    def down_since(self, letter: Letter, now: float) -> float | None:
        """When the last of its addresses went down, or None if one has not."""
        since = letter.waiting_since
        for leg in self.legs(letter):
            outage = self.outages.at(self.address(letter, leg))
            if outage is None or not outage.avoided(now):
                return None
            since = max(since, outage.since)
        return since

    def hopeless(self, letter: Letter, now: float) -> bool:
        """Only time spent failing counts. A letter that merely waits its turn is never given up."""
        since = self.down_since(letter, now)
        limit = GIVE_UP_ON_REPORT if letter.outgoing.about_failure else GIVE_UP[letter.outgoing.priority]
        if letter.outgoing.on_air and RADIO in self._channels:
            limit += RADIO_GRACE
        return since is not None and now - since >= limit

    def move(self, old: Address, new: Address) -> bool:
        """False if the provider is sending us in a circle."""
        if new == old or new in self._moved:
            return False
        self._moved = {source: new if target == old else target for source, target in self._moved.items()}
        self._moved[old] = new
        return True
