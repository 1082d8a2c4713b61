import asyncio
from datetime import UTC, datetime

import pytest

from adapters.channels.catch_up import OVERLAP, CatchUp
from bot.channel import TryLater
from bot.messages import Address, Incoming
from tests.adapters.channels.bench import MemoryIntake, ago
from tests.providers import until

PHONE = Address("sms", "+18055550101")


def catching_up(*rounds):
    intake, answers = MemoryIntake([]), iter(rounds)

    async def history(since):
        if isinstance(keys := next(answers, ""), Exception):
            raise keys
        return [Incoming(key, PHONE, PHONE, key, ago(1)) for key in keys]

    return intake, CatchUp("sms", intake, history)


async def test_the_mark_stays_behind_the_clock_so_that_a_late_entry_is_still_found():
    intake, catch_up = catching_up("a")
    await catch_up.once()
    assert intake.first_start < intake.marks[0] <= datetime.now(UTC) - OVERLAP


async def test_the_mark_never_goes_before_the_first_start():
    intake, catch_up = catching_up("")
    intake.first_start = ago(1)
    await catch_up.once()
    assert intake.marks == [intake.first_start]


async def test_the_mark_stays_where_it_was_until_everything_is_stored():
    intake, catch_up = catching_up("a", "a")
    intake.broken = True
    with pytest.raises(OSError, match="No space"):
        await catch_up.once()
    assert intake.marks == []
    intake.broken = False
    await catch_up.once()
    assert (intake.texts, len(intake.marks)) == (["a"], 1)


async def test_overlapping_rounds_offer_a_message_once():
    intake, catch_up = catching_up("ab", "abc")
    await catch_up.once()
    await catch_up.once()
    assert [message.key for message in intake.offered] == ["a", "b", "c"]


async def test_rounds_go_on_after_one_fails(caplog):
    intake, catch_up = catching_up("a", TryLater("the provider is failing"), "b")
    task = asyncio.create_task(catch_up.keep_up(every=0.01))
    await until(lambda: intake.texts == ["a", "b"])
    task.cancel()
    assert "Could not catch up on sms: the provider is failing" in caplog.text
