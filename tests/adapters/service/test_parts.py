"""Parts of the service whose edge cases are hard to reach from outside."""

import asyncio
import shutil
from pathlib import Path

import pytest

from adapters.channels.settings import Settings
from adapters.service import service
from adapters.service.region_file import RegionFile
from adapters.service.writer import GroupCommit
from bot.region.loader import example_region_path
from storage import StorageError, Store
from tests.faults.site import REGION


async def test_what_arrives_during_a_commit_shares_the_next_and_waits_for_it():
    groups, disk = [], asyncio.Semaphore(0)

    async def commit(items):
        groups.append(items)
        await disk.acquire()

    group = GroupCommit(commit)
    first = asyncio.create_task(group.add(1))
    await asyncio.sleep(0.01)
    rest = asyncio.gather(group.add(2), group.add(3))
    disk.release()
    await first
    assert not rest.done()
    disk.release()
    await rest
    assert groups == [[1], [2, 3]]


async def test_one_bad_item_fails_alone():
    async def commit(items):
        sum(items)

    group = GroupCommit(commit)
    results = await asyncio.gather(*map(group.add, [1, "two", 3]), return_exceptions=True)
    assert [type(result) for result in results] == [type(None), TypeError, type(None)]


async def test_a_failed_commit_fails_everyone_in_it_and_a_caller_may_hang_up():
    async def commit(items):
        raise StorageError("full")

    group = GroupCommit(commit)
    gone, *waiting = [asyncio.create_task(group.add(item)) for item in range(3)]
    await asyncio.sleep(0)
    gone.cancel()
    for caller in waiting:
        with pytest.raises(StorageError):
            await caller


def test_a_region_file_caught_half_written_or_missing_is_not_used(tmp_path):
    path = Path(shutil.copy(REGION, tmp_path))
    whole, watched = path.read_text(), RegionFile(path)
    first = watched.region

    path.write_text(whole[: whole.rindex("[[people]]")])
    assert watched.look() is first
    path.unlink()
    assert [watched.look(), watched.look(), watched.ok] == [first, first, False]
    path.write_text(whole.replace("Test County", "New County"))
    assert [watched.look().name, watched.look().name, watched.ok] == ["Test County", "New County", True]


async def test_the_regions_hospitals_prime_the_speech_model(monkeypatch):
    primers = []
    monkeypatch.setattr(service, "open_channels", lambda *arguments: primers.extend(arguments[2:]) or [])
    with Store.open() as store:
        service.Service(RegionFile(example_region_path()), store, Settings(_env_file=None))
    assert [[hospital.code for hospital in hospitals()][:2] for hospitals in primers] == [["VCMC", "LRHMC"]]
