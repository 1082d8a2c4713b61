import pytest

from storage import Store
from tests.postgres import database_url, postgres  # noqa: F401


@pytest.fixture
def store(database_url):  # noqa: F811
    with Store.open(database_url) as store:
        yield store
