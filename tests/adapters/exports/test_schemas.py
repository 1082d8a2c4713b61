from dataclasses import replace
from zoneinfo import ZoneInfo

import pytest
from lxml import etree

from adapters.exports.cap import as_cap
from adapters.exports.have import as_have
from tests.adapters.exports.story import STORY, play

STORIES = {
    "busy": STORY,
    "closed drill": "14:00 duty: drill Harbor <&> \x07, ferry fire\n14:01 duty: close",
    "standby": "14:00 duty: standby Harbor",
}


@pytest.mark.parametrize("story", STORIES.values(), ids=STORIES)
@pytest.mark.parametrize("zone", ["America/Los_Angeles", "UTC"])
@pytest.mark.parametrize(
    ("export", "schema"), [(as_have, "edxl-have-1.0/edxl-have.xsd"), (as_cap, "cap-1.2/CAP-v1.2-os.xsd")]
)
def test_the_export_is_valid(schemas, export, schema, zone, story):
    case = play(story)
    case.region = replace(case.region, timezone=ZoneInfo(zone))
    validator = etree.XMLSchema(etree.parse(schemas / schema))
    assert validator.validate(etree.fromstring(export(case).content)), validator.error_log
