import pytest

from tests.faults.site import Site


@pytest.fixture
async def site(tmp_path):
    async with Site(tmp_path) as site:
        yield site
