import asyncio

from bot.desk import fold
from storage import Store
from tests.faults.site import LOADING, MEDCOMM, VCMC, Site
from tests.providers import until

pytest_plugins = ["tests.postgres"]


async def test_a_backup_made_while_serving_is_restored_and_catches_up(tmp_path, database_url):
    async with Site(tmp_path, f"sqlite:///{tmp_path}/first.db") as site:
        await site.start()
        await site.open_incident()
        await site.telegram.say(MEDCOMM, "tag 4821 I M 34 to VCMC")
        backup = asyncio.create_task(site.mcibot("backup", "copy.db", "--db", site.db))
        walk_ins = 0
        while not backup.done():
            await site.twilio.say(VCMC, "walkin M F 30")
            await asyncio.sleep(0.05)
            walk_ins += 1
        assert backup.result() == (
            0,
            f"Copied {tmp_path}/first.db to copy.db, and read the copy back: 1 incident.\n",
        )
        assert [(file.name, file.stat().st_mode & 0o777) for file in tmp_path.glob("*copy*")] == [
            ("copy.db", 0o600)
        ]
        await site.twilio.say(LOADING, "tag 4822 D F 60 to VCMC")
        site.server.kill()

        assert (await site.mcibot("backup", database_url, "--db", "sqlite:///copy.db"))[0] == 0
        site.db = database_url
        await site.start()
        await until(lambda: "4822" in site.tags(), "the text that came after the backup")
        assert sorted(site.tags()) == sorted(["4821", "4822", *(f"W{n + 1}" for n in range(walk_ins))])


async def test_a_copy_holds_the_same_ledger_and_overwrites_nothing(tmp_path, database_url):
    async with Site(tmp_path, database_url) as site:
        (tmp_path / "story.txt").write_text("14:00 medcomm: mci Rice Ave\n14:05 medcomm: tag 4821 I M 34\n")
        await site.mcibot("replay", "story.txt", "--region", site.region, "--db", site.db)
        await site.mcibot("backup", "copy.db", "--db", site.db)
        with Store.open(f"sqlite:///{tmp_path}/copy.db", read_only=True) as copy:
            assert fold(copy) == site.ledger()
        assert site.tags() == ["4821"]

        for destination, cause in [
            ("copy.db", "exists"),
            (site.db, "not empty"),
            ("no/copy.db", "cannot be written"),
        ]:
            status, output = await site.mcibot("backup", destination, "--db", site.db)
            assert (status, cause in output) == (2, True), output


async def test_a_missing_database_is_not_backed_up_as_an_empty_one(tmp_path):
    async with Site(tmp_path) as site:
        assert await site.mcibot("backup", "copy.db") == (2, "mcibot.db: there is no such database.\n")
    assert list(tmp_path.glob("*.db")) == []
