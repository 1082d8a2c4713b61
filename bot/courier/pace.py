"""Keeps to the providers' rates here, where urgency is known, so that nothing queues on their side."""

from bot.channel import Parcel
from bot.courier import gsm
from bot.courier.limits import SMS, limits_of
from bot.messages import Address

_SLACK = 0.02  # Seconds of lateness that may be made up, since no timer wakes exactly on time.


class Pace:
    def __init__(self, segments_per_second: float) -> None:
        self.segments_per_second = segments_per_second
        self._free_at: dict[Address | str, float] = {}

    def free_at(self, address: Address) -> float:
        return max(self._free_at.get(address, 0), self._free_at.get(address.channel, 0))

    def spend(self, parcel: Parcel, now: float) -> None:
        address = parcel.address
        limits = limits_of(address.channel)
        if address.channel == SMS:
            cost = gsm.segments(parcel.text) / self.segments_per_second
        else:
            cost = limits.channel_gap
        free_at = self._free_at.get(address.channel, 0)
        start = free_at if now - free_at <= _SLACK else now
        self._free_at[address.channel] = start + cost
        self.rest(address, now)

    def rest(self, address: Address, now: float) -> None:
        """Also called when a parcel has arrived: a slow one must not land on the heels of the next."""
        if gap := limits_of(address.channel).gap_at(address):
            self._free_at[address] = now + gap
