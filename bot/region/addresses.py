"""Addresses as people write them, turned into the one spelling that each provider uses."""

import re
import unicodedata

import phonenumbers

from bot.messages import Address
from prompts import say

CHANNELS = ("sms", "slack", "telegram", "aprs")

# Telegram puts one of these in place of the real sender, who could be anybody.
_TELEGRAM_STAND_INS = {"1087968824", "136817688", "777000"}

_PERSONAL = {
    "slack": r"[UW][A-Z0-9]+",
    "telegram": r"[1-9][0-9]*",
    "aprs": r"(?=[A-Z]*[0-9])(?=[0-9]*[A-Z])[A-Z0-9]{3,6}(-(1[0-5]|[1-9]))?",
}
_SHARED = {"slack": r"[CG][A-Z0-9]+", "telegram": r"-[1-9][0-9]*"}


class BadAddress(ValueError):
    """Its text says what is wrong, and what a good address looks like."""


def personal_address(channel: str, written: str) -> Address:
    if channel == "sms":
        return Address(channel, phone_number(written))
    id = _plain(written)
    if channel == "aprs":
        id = id.removesuffix("-0")  # The same station as the bare call sign.
    if channel == "telegram" and id in _TELEGRAM_STAND_INS:
        raise BadAddress(say("files.telegram_stand_in", given=id))
    if not re.fullmatch(_PERSONAL[channel], id):
        raise BadAddress(say(f"files.bad_{channel}", given=written))
    return Address(channel, id)


def room_address(channel: str, written: str) -> Address:
    id = _plain(written)
    if not re.fullmatch(_SHARED[channel], id):
        raise BadAddress(say(f"files.bad_{channel}_room", given=written))
    return Address(channel, id)


def phone_number(written: str) -> str:
    """E.164. A number without a country code is North American."""
    text = _plain(written).removeprefix("TEL:")
    # The library would dial letters as digits, and drop an extension, which no text can reach.
    if re.fullmatch(r"\(?\+?[\d\s()./\u2010-\u2015\u2212-]+", text):
        try:
            number = phonenumbers.parse(re.sub(r"[^\d+]", "", text), "US")
        except phonenumbers.NumberParseException:
            pass
        else:
            length = phonenumbers.is_possible_number_with_reason(number)
            if length == phonenumbers.ValidationResult.IS_POSSIBLE:
                return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    raise BadAddress(say("files.bad_sms", given=written))


def _plain(written: str) -> str:
    """What is copied from a contact card comes wrapped in invisible direction marks."""
    visible = "".join(char for char in written if unicodedata.category(char) != "Cf")
    return unicodedata.normalize("NFKC", visible).strip().upper()
