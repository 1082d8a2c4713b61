"""The delivery policy. It reads no clock and touches no network: `now` is in seconds, from any start."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf

from bot.channel import Moved, Parcel, Receipt, SendError, TryLater
from bot.courier.letter import Letter, Stamp
from bot.courier.limits import SMS
from bot.courier.line import Line
from bot.courier.pace import Pace
from bot.courier.packing import pack
from bot.courier.routes import Routes
from bot.messages import Address
from storage.outbox import State

BOUNCES = 3  # A carrier that has taken and lost a letter this often will not do better.


@dataclass(frozen=True, slots=True)
class Trip:
    """A parcel on its way. Hand it back to `Courier.finish`."""

    parcel: Parcel
    letters: dict[Letter, Stamp]
    last_part: bool
    line: Line
    started: float


class Courier:
    def __init__(self, channels: Collection[str], segments_per_second: float = 1) -> None:
        self.pace = Pace(segments_per_second)
        self.waiting: dict[int, Letter] = {}  # Oldest first, but for those that bounced.
        self.changed: dict[int, Letter] = {}  # For the books to take.
        self.next_try = inf  # As of the last dispatch.
        self._routes = Routes(channels)
        # By first address: a text sent because Telegram is down must not wait behind Telegram for its reply.
        self._lines: dict[tuple[Address, bool], Line] = {}
        self._latest: dict[tuple[str, str, bool], Letter] = {}

    def add(self, letter: Letter, now: float) -> None:
        letter.waiting_since = now
        if not self._routes.legs(letter):
            letter.reason = letter.reason or "no address on a channel that is set up"
            self._settle(letter, State.FAILED)
            return
        if letter.outgoing.topic and not self._claim_topic(letter, letter.outgoing.topic):
            self._settle(letter, State.SUPERSEDED)
            return
        letter.state = State.WAITING
        self.waiting[letter.id] = letter
        self._lines.setdefault(_line_of(letter), Line()).add(letter)

    def dispatch(self, now: float) -> list[Trip]:
        """What may leave now, most urgent first. Call it every second, at `next_try` and on any change."""
        for key, line in list(self._lines.items()):
            if not line.busy:
                self._give_up(line, now)
                if not line.letters:
                    del self._lines[key]

        trips = []
        self.next_try = inf
        idle = [line for line in self._lines.values() if not line.busy]
        for line in sorted(idle, key=lambda line: line.turn):
            letters = self._movable(line, now)
            first = letters[0]
            address = self._routes.address(first, self._routes.choose(first, now))
            ready = max(self.pace.free_at(address), self._routes.retry_at(address))
            if ready <= now:
                trips.append(self._depart(line, letters, address, now))
            else:
                self.next_try = min(self.next_try, ready)
        return trips

    def finish(self, trip: Trip, error: SendError | None, now: float) -> None:
        address = trip.parcel.address
        trip.line.busy = False
        self.pace.rest(address, now)
        if error is None:
            self._routes.outages.worked(address, now)
        elif isinstance(error, TryLater):
            self._routes.outages.failed(address, trip.started, now, error.retry_after)
        elif isinstance(error, Moved) and self._routes.move(address, error.address):
            return

        for letter, stamp in trip.letters.items():
            if letter.state is not State.WAITING or letter.stamp != stamp:
                continue  # Its receipt, or a newer letter, got here first.
            if error:
                self._setback(letter, str(error), refused=not isinstance(error, TryLater))
            elif trip.last_part:
                self._settle(letter, State.SENT)
            else:
                letter.parts_sent += 1

    def hear(self, letter: Letter, stamp: Stamp, receipt: Receipt, reason: str, now: float) -> None:
        """Receipts come late, twice and in any order."""
        if letter.state not in (State.WAITING, State.SENT):
            return
        if receipt is Receipt.DELIVERED:
            self._settle(letter, State.DELIVERED)
        elif stamp == letter.stamp:  # Otherwise it has been sent again since.
            letter.bounces += 1
            letter.parts_sent = 0
            if receipt is Receipt.TRY_LATER:
                self._routes.outages.failed(self._routes.address(letter, letter.leg), now, now, None)
            self._setback(letter, reason, refused=receipt is Receipt.UNREACHABLE or letter.bounces >= BOUNCES)
            if letter.state is State.SENT:
                self.add(letter, now)

    def _movable(self, line: Line, now: float) -> list[Letter]:
        """In a dead group chat, a letter with nowhere else to go does not hold up one that has."""
        if self._routes.down_since(line.letters[0], now) is None:
            return line.letters
        movable = []
        stuck = set()
        for letter in line.letters:
            if letter.outgoing.route in stuck:
                continue
            if self._routes.down_since(letter, now) is None:
                movable.append(letter)
            elif not letter.outgoing.about_failure:  # A report may wait for an hour.
                stuck.add(letter.outgoing.route)
        return movable or line.letters

    def _depart(self, line: Line, letters: Iterable[Letter], address: Address, now: float) -> Trip:
        if address.channel == SMS and letters is line.letters:
            letters = line.lifted()  # If a summary rode along, other people's notices would wait for it.
        package = pack(address, self._bound_for(letters, address, now))
        line.busy = True
        self.pace.spend(package.parcel, now)
        stamps = {letter: letter.stamp for letter in package.letters}
        return Trip(package.parcel, stamps, package.last_part, line, now)

    def _bound_for(
        self, letters: Iterable[Letter], address: Address, now: float
    ) -> Iterator[tuple[Letter, int]]:
        for letter in letters:
            leg = self._routes.choose(letter, now)
            if self._routes.address(letter, leg) != address:
                return
            yield letter, leg

    def _claim_topic(self, letter: Letter, topic: str) -> bool:
        """False if a newer letter has it. A call and a text do not stand in for each other."""
        key = (letter.outgoing.to, topic, letter.is_call)
        other = self._latest.get(key)
        if other and other.id > letter.id:
            return False
        if other and other.id < letter.id and other.id in self.waiting:
            priority = min(letter.outgoing.priority, other.outgoing.priority)
            letter.outgoing = replace(letter.outgoing, priority=priority)
            self._settle(other, State.SUPERSEDED)
        self._latest[key] = letter
        return True

    def _give_up(self, line: Line, now: float) -> None:
        if line.letters and self._routes.down_since(line.letters[0], now) is not None:
            reason = line.letters[0].reason or "the channel is down"
            for letter in [letter for letter in line.letters if self._routes.hopeless(letter, now)]:
                letter.reason = letter.reason or reason
                self._settle(letter, State.FAILED)

    def _setback(self, letter: Letter, reason: str, *, refused: bool) -> None:
        letter.reason = reason
        self.changed[letter.id] = letter
        if refused:
            letter.refused.add(letter.leg)
            if not self._routes.legs(letter):
                self._settle(letter, State.FAILED)

    def _settle(self, letter: Letter, state: State) -> None:
        letter.state = state
        self.changed[letter.id] = letter
        if self.waiting.pop(letter.id, None):
            self._lines[_line_of(letter)].remove(letter)


def _line_of(letter: Letter) -> tuple[Address, bool]:
    """A packet takes seconds to make and upload, so it has a line of its own and no alert waits for it."""
    return letter.outgoing.route[0], letter.outgoing.packet is not None
