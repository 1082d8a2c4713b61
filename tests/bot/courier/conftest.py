import pytest

from tests.bot.courier.simulation import Simulation


@pytest.fixture
def world():
    return Simulation()
