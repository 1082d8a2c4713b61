from pathlib import Path

import pytest

from tests.adapters.exports.story import STORY, play

# The OASIS schemas are other people's files, so they are used only where a copy lies beside the project.
SCHEMAS = Path(__file__).parents[4] / "shared" / "schemas"
collect_ignore = [] if SCHEMAS.is_dir() else ["test_schemas.py"]


@pytest.fixture(scope="session")
def schemas():
    return SCHEMAS


@pytest.fixture(scope="session")
def case():
    return play(STORY)


@pytest.fixture(scope="session")
def named_case():
    return play(STORY, names=True)
