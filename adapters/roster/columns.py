"""Finds a contact list's columns by their headings."""

from collections.abc import Sequence

from bot.region.addresses import CHANNELS
from bot.region.spelling import bare

_HEADINGS = {
    "id": ("mcibot id",),  # A plain "ID" is usually an employee number.
    "name": ("name", "full name", "contact", "contact name"),
    "first": ("first name",),
    "last": ("last name", "surname"),
    "roles": ("role", "roles", "mci role"),
    "hospital": ("hospital", "hospital code", "hospital name", "facility"),
    "sms": (
        *("phone", "phone number", "telephone", "sms", "sms number"),
        *("mobile", "mobile phone", "mobile number", "cell", "cell phone", "cell number"),
    ),
    "slack": ("slack", "slack id", "slack member id"),
    "telegram": ("telegram", "telegram id"),
    "aprs": ("call sign", "aprs"),
}
_FIELDS = {bare(heading): field for field, headings in _HEADINGS.items() for heading in headings}


def field_of(heading: str) -> str | None:
    return _FIELDS.get(bare(heading))


def is_header(cells: Sequence[str]) -> bool:
    fields = set(map(field_of, cells))
    return bool(fields & {"name", "last"}) and bool(fields & {"roles", *CHANNELS})
