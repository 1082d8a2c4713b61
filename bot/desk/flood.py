"""How many messages each sender has had handled lately."""

from bisect import bisect_right, insort
from datetime import datetime, timedelta

from bot.messages import Address

_MINUTE = timedelta(minutes=1)
_SENDERS = 10_000


class FloodGate:
    """Counts by the time of sending, so an hour's messages fetched in one second are not a flood."""

    def __init__(self) -> None:
        self._admitted: dict[Address, list[datetime]] = {}

    def admit(self, sender: Address, sent_at: datetime, per_minute: int) -> bool:
        times = self._admitted.pop(sender, [])
        self._admitted[sender] = times
        if len(self._admitted) > _SENDERS:
            del self._admitted[next(iter(self._admitted))]  # The one silent for longest.

        del times[: bisect_right(times, sent_at - 2 * _MINUTE)]
        if bisect_right(times, sent_at) - bisect_right(times, sent_at - _MINUTE) >= per_minute:
            return False
        insort(times, sent_at)
        return True
