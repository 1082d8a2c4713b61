"""Amateur packet radio: APRS messages, through a modem that speaks KISS over TCP."""

from adapters.channels.aprs.channel import Aprs

__all__ = ["Aprs"]
