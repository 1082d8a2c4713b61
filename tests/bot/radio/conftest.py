import pytest

from tests.bot.radio.air import RadioScene


@pytest.fixture
def quiet():
    return RadioScene()


@pytest.fixture
def scene():
    return RadioScene().opened()
