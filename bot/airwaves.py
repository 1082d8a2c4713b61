"""A radio address on a route carries the only words that may be sent to it.

Ordinary text has no path to a transmitter: a bare call sign on a route is never tried.
"""

from bot.messages import Address

RADIO = "aprs"
MESSAGE_SIZE = 67  # Characters in one APRS message.

Route = tuple[Address, ...]


def has_radio(route: Route) -> bool:
    return any(address.channel == RADIO for address in route)


def with_wording(route: Route, wording: str | None) -> Route:
    """Without wording, the radio addresses leave the route."""
    if not wording:
        return tuple(address for address in route if address.channel != RADIO)
    return tuple(
        Address(RADIO, f"{address.id}:{wording}") if address.channel == RADIO else address
        for address in bare(route)
    )


def wording_of(route: Route) -> str:
    return next((address.id.partition(":")[2] for address in route if address.channel == RADIO), "")


def bare(route: Route) -> Route:
    return tuple(
        Address(RADIO, address.id.partition(":")[0]) if address.channel == RADIO else address
        for address in route
    )
