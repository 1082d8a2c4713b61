"""A short fault run. `python -m tests.faults` is the full one."""

from tests.faults.audit import audit
from tests.faults.site import Site
from tests.faults.storm import Storm

pytest_plugins = ["tests.postgres"]

IMPATIENT = {"MCIBOT_PROVIDER_TIMEOUT": "3"}


async def test_the_promise_holds_on_sqlite(tmp_path):
    async with Site(tmp_path) as site:
        site.env |= IMPATIENT
        figures = audit(site, await Storm(site, seed=1, messages=180, kills=3).run())
    assert figures["Found only by catching up"]
    assert figures["It was not, and base was told so"]


async def test_the_promise_holds_with_two_processes_on_postgresql(tmp_path, postgres):
    async with Site(tmp_path, postgres.create_database(), servers=2) as site:
        site.env |= IMPATIENT
        figures = audit(site, await Storm(site, seed=1, messages=120, kills=2, postgres=postgres).run())
    assert figures["Database crashes"] == 1
