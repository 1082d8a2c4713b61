"""What `mcibot doctor` looks at. It sends nothing and writes nothing."""

import asyncio
from collections.abc import Collection

from adapters.channels import open_channels
from adapters.channels.settings import Settings
from adapters.service.intake import StoringIntake
from adapters.service.metrics import Metrics
from adapters.service.writer import Writer
from adapters.speech import models
from bot.channel import Channel, Finding
from bot.desk import Desk
from bot.errors import UserError
from bot.region.model import Person, Region, Room
from bot.region.roles import Role
from prompts import say
from storage import StorageError, Store
from storage.errors import NoDatabase
from storage.outbox import State

_LIMIT = 30  # Seconds for one channel.
_CHATS = ("telegram", "slack")


def check_database(url: str, region: Region) -> tuple[list[Finding], Desk]:
    """With a desk for the other checks: an empty one, if the database is of no use."""
    try:
        store = Store.open(url, read_only=True)
        desk = Desk(store, region)
        with store.read() as transaction:
            states = transaction.outbox.count()
    except NoDatabase as error:
        return [Finding(True, say("operator.doctor_no_database", error=error))], Desk(Store.open(), region)
    except (StorageError, UserError) as error:
        return [Finding(False, str(error))], Desk(Store.open(), region)
    text = say(
        "operator.doctor_database",
        name=store.name,
        incidents=len(desk.ledger.incidents),
        open=len(desk.ledger.open_incidents()),
        waiting=states.get(State.WAITING, 0),
        failed=states.get(State.FAILED, 0),
    )
    return [Finding(True, text), *(Finding(False, fault) for fault in store.faults())], desk


async def check_channels(settings: Settings, desk: Desk) -> dict[str, list[Finding]]:
    metrics = Metrics()
    writer = Writer(desk, metrics)
    channels = open_channels(settings, StoringIntake(writer, metrics, asyncio.Event()))
    try:
        findings = await asyncio.gather(*map(_check, channels))
    finally:
        await asyncio.gather(*(channel.close() for channel in channels), return_exceptions=True)
        writer.close()
    sections = {channel.name: found for channel, found in zip(channels, findings, strict=True)}
    # Voice notes belong to the chat channels, and are checked once.
    if settings.mcibot_voice_model and (chat := next((c for c in _CHATS if c in sections), None)):
        sections[chat].append(models.check(settings.mcibot_voice_model))
    return sections


def check_roster(region: Region, channels: Collection[str]) -> list[Finding]:
    findings = [Finding(True, say("operator.doctor_region", region=region))]
    if not channels:
        return [*findings, Finding(False, say("operator.doctor_no_channel"))]

    def reachable(recipient: Person | Room) -> bool:
        return any(address.channel in channels for address in recipient.addresses)

    recipients: list[Person | Room] = [*region.people, *region.rooms]
    people = list(filter(reachable, region.people))
    answering = {person.hospital for person in people}
    gaps = {
        "operator.doctor_unreachable": [each.id for each in recipients if not reachable(each)],
        "operator.doctor_unstaffed": [each.code for each in region.hospitals if each.code not in answering],
        "operator.doctor_vacant": [
            role
            for role in (Role.BASE, Role.DUTY)
            if not any(role in each.roles for each in recipients if reachable(each))
        ],
    }
    return findings + [Finding(False, say(wording, names=names)) for wording, names in gaps.items() if names]


async def _check(channel: Channel) -> list[Finding]:
    try:
        async with asyncio.timeout(_LIMIT):
            return await channel.check()
    except Exception as error:  # Its text could hold a token.
        return [Finding(False, say("operator.doctor_check_failed", error=type(error).__name__))]
