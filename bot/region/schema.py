"""The keys of a region file, and what each may hold. The loader checks how they fit together."""

import re
from dataclasses import fields
from typing import Annotated
from zoneinfo import available_timezones

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt, StringConstraints

from bot.region.model import Region, Repeatable, Timers
from bot.region.plan import Strict
from bot.region.roles import Role
from bot.region.spelling import unknown
from prompts import say


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _digits_as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def _code(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]*", text):
        raise ValueError(say("files.bad_code", given=text))
    return text.upper()


def _id(text: str) -> str:
    if not re.fullmatch(r"[^\W\d_][\w.-]*", text):
        raise ValueError(say("files.bad_id", given=text))
    return text


def _role(name: object) -> Role:
    try:
        return Role(str(name).strip().lower())
    except ValueError:
        raise ValueError(unknown("role", name, Role)) from None


def _timer(name: str) -> str:
    if name not in (names := [timer.name for timer in fields(Timers)]):
        raise ValueError(unknown("timer", name, names))
    return name


def _timezone(name: str) -> str:
    if name not in (names := available_timezones()):
        raise ValueError(unknown("time zone", name, names))
    return name


def _capacity(counts: object) -> object:
    if not isinstance(counts, list) or len(counts) != 3 or any(type(n) is not int or n < 0 for n in counts):
        raise ValueError(say("files.bad_capacity"))
    return counts


Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Texts = Annotated[list[Text], BeforeValidator(_listed)]
Id = Annotated[Text, AfterValidator(_id)]
Roles = Annotated[list[Annotated[Role, BeforeValidator(_role)]], BeforeValidator(_listed)]
Addresses = Annotated[list[Annotated[Text, BeforeValidator(_digits_as_text)]], BeforeValidator(_listed)]
Minutes = Annotated[float, Field(strict=True, ge=0.01, le=7 * 24 * 60)]


class HospitalEntry(Strict):
    code: Annotated[Text, AfterValidator(_code)]
    name: Text
    aliases: Texts = Field(default_factory=list)
    county: Text | None = None
    capabilities: Texts = Field(default_factory=list)
    mutual_aid: bool = False
    outside_region: bool = False
    travel_minutes: StrictInt | None = Field(default=None, gt=0)
    initial_capacity: dict[str, Annotated[tuple[int, int, int], BeforeValidator(_capacity)]] = Field(
        default_factory=dict
    )


class PersonEntry(Strict):
    id: Id
    name: Text | None = None
    roles: Annotated[Roles, Field(min_length=1)]
    hospital: Text | None = None
    sms: Addresses = Field(default_factory=list)
    slack: Addresses = Field(default_factory=list)
    telegram: Addresses = Field(default_factory=list)
    aprs: Addresses = Field(default_factory=list)


class RoomEntry(Strict):
    id: Id
    roles: Roles
    slack: Addresses = Field(default_factory=list)
    telegram: Addresses = Field(default_factory=list)


class Limits(Strict):
    messages_per_minute: StrictInt = Field(default=Region.messages_per_minute, gt=0)


class Sms(Strict):
    segments_per_second: float = Field(
        default=Region.segments_per_second, strict=True, gt=0, allow_inf_nan=False
    )


class Privacy(Strict):
    names_on_telegram: bool = Region.names_on_telegram


class Alerts(Strict):
    repeat_until_ack: Annotated[tuple[Repeatable, ...], BeforeValidator(_listed)] = Region.repeat_until_ack


class RegionFile(Strict):
    name: Text
    plan: Text
    timezone: Annotated[Text, AfterValidator(_timezone)]
    base_hospital: Text | None = None
    hospitals: list[HospitalEntry] = Field(min_length=1)
    people: list[PersonEntry] = Field(default_factory=list)
    rooms: list[RoomEntry] = Field(default_factory=list)
    timers: dict[Annotated[str, AfterValidator(_timer)], Minutes] = Field(default_factory=dict)
    limits: Limits = Limits()
    sms: Sms = Sms()
    privacy: Privacy = Privacy()
    alerts: Alerts = Alerts()
