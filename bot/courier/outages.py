"""Which addresses are failing, since when, and when each may be tried again."""

from dataclasses import dataclass

from bot.courier.limits import limits_of
from bot.messages import Address

BACK_OFF = (1, 2, 4, 8, 15)  # Seconds; the last repeats.
PATIENCE = 10  # An address that cannot work within this long of first failing gives way to the next.
AVOID = 30  # It then stays passed over, since each time-out holds up its owner's messages.
_FORGET = 60


@dataclass(slots=True)
class Outage:
    since: float
    failed_at: float = 0
    retry_at: float = 0
    failures: int = 0

    def avoided(self, now: float) -> bool:
        lasting = self.retry_at - self.since >= PATIENCE
        return lasting and now < max(self.retry_at, self.failed_at + AVOID)


class Outages:
    def __init__(self) -> None:
        self._outages: dict[Address | str, Outage] = {}

    def at(self, address: Address) -> Outage | None:
        own, shared = self._outages.get(address), self._outages.get(address.channel)
        return max(own, shared, key=lambda outage: outage.retry_at) if own and shared else own or shared

    def failed(self, address: Address, started: float, now: float, retry_after: float | None) -> None:
        shared = retry_after is not None and limits_of(address.channel).shared_wait
        for place in (address, address.channel) if shared else (address,):
            outage = self._outages.get(place)
            if outage is None or started - outage.retry_at > _FORGET:
                outage = self._outages[place] = Outage(since=started)
            wait = BACK_OFF[min(outage.failures, len(BACK_OFF) - 1)] if place is address else 0
            outage.failures += 1
            outage.failed_at = now
            outage.retry_at = max(outage.retry_at, now + max(wait, retry_after or 0))

    def worked(self, address: Address, now: float) -> None:
        self._outages.pop(address, None)
        shared = self._outages.get(address.channel)
        if shared and shared.retry_at <= now:  # A parcel already on its way does not lift a Retry-After.
            del self._outages[address.channel]
