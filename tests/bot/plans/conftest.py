from dataclasses import replace

import pytest

from bot.region.loader import load_plan
from bot.region.shipped import built_in_plans
from tests.scene import Scene, example_region


@pytest.fixture
def under():
    """The example hospitals and people under another county's plan, with nothing open."""

    def build(plan, **hospitals):
        region = example_region()
        listed = tuple(replace(h, initial_capacity={}, **hospitals.get(h.code, {})) for h in region.hospitals)
        return Scene(replace(region, plan=load_plan(built_in_plans()[plan]), hospitals=listed))

    return build
