"""Reads one cell of a contact list: roles, a hospital or addresses."""

import re
from decimal import Decimal

from bot.messages import Address
from bot.region.addresses import BadAddress, personal_address
from bot.region.model import Region
from bot.region.roles import Role, Roles
from bot.region.spelling import bare, unknown
from prompts import say

_TITLES = {
    "Medical Communications Coordinator": Role.MEDCOMM,
    "Transportation": Role.TRANSPORT,
    "Base hospital": Role.BASE,
    "Control facility": Role.BASE,
    "Duty officer": Role.DUTY,
    "EMS duty officer": Role.DUTY,
    "Incident commander": Role.IC,
    "Medical group supervisor": Role.GROUP,
    "Medical branch director": Role.GROUP,
}
_ROLES = {bare(title): role for title, role in (_TITLES | {role.value: role for role in Role}).items()}
_SEPARATOR = re.compile(r"[,;/|&+\n]|\band\b", re.IGNORECASE)
_NOTHING = {"", "na", "none"}  # Bare, so dashes and "N/A" too.


class BadCell(ValueError):
    """Its text is the cause; the caller knows the row."""


def is_blank(cell: str) -> bool:
    return bare(cell) in _NOTHING and not cell.startswith("#")  # "#N/A" is a failed look-up.


def read_name(cell: str) -> str:
    if cell.startswith(("=", "#")):
        raise BadCell(say("roster.formula", given=cell))
    name = " ".join(cell.split())
    if re.search(r"[\x00-\x1f\x7f-\x9f]", name):
        raise BadCell(say("roster.control_characters", given=ascii(name)))
    return name


def read_roles(cell: str) -> Roles:
    return frozenset(role for part in _SEPARATOR.split(cell) if bare(part) for role in _roles(part.strip()))


def _roles(title: str) -> list[Role]:
    if bare(title) in _ROLES:
        return [_ROLES[bare(title)]]
    words = [bare(word) for word in title.split()]
    # "triage treatment" is two roles, but "transport group" and "hospital supply" are job titles.
    if all(word in _ROLES and _ROLES[word] not in (Role.GROUP, Role.HOSPITAL) for word in words):
        return [_ROLES[word] for word in words]
    raise BadCell(unknown("role", title, Role))


def read_hospital(cell: str, region: Region) -> str:
    codes = {name: h.code for h in region.hospitals for name in (h.code, h.name, *h.aliases)}
    for name, code in codes.items():
        if bare(name) == bare(cell):
            return code
    raise BadCell(unknown("hospital", cell, codes))


def read_addresses(cell: str, channel: str) -> tuple[Address, ...]:
    parts = re.split(r"[;,\n]|\s(?:or|/)\s", _plain_digits(cell))
    try:
        return tuple(dict.fromkeys(personal_address(channel, part.strip()) for part in parts if part.strip()))
    except BadAddress as error:
        raise BadCell(str(error)) from None


def _plain_digits(cell: str) -> str:
    """Undoes what a spreadsheet does to a long number."""
    if quoted := re.fullmatch(r"""="(.*)"|'(.*)""", cell):
        return quoted[1] or quoted[2] or ""
    if power := re.fullmatch(r"\d[.,](\d+)E\+?(\d\d?)", cell, re.IGNORECASE):
        if len(power[1]) < int(power[2]):
            raise BadCell(say("roster.rounded", given=cell))
        return f"{Decimal(cell.replace(',', '.')).normalize():f}"
    if whole := re.fullmatch(r"(\d{4,}|\d{1,3}(?:,\d{3})+)(?:[.,]00?)?", cell):
        return whole[1].replace(",", "")
    return cell
