import re
from pathlib import Path

import pytest

from bot.commands import KEYWORDS
from bot.errors import UserError
from bot.region import plan as schema
from bot.region.loader import example_region_path, load_plan, parse_region
from bot.region.shipped import built_in_plans
from tests.scene import Scene

ROOT = Path(__file__).parents[3]
GUIDE = ROOT / "docs/contributors/plans.md"
LEVEL = 'name = "Fifth"\n[[levels]]\nname = "A"\nlabel = "Alpha"\n'


def test_no_rule_knows_a_plan_by_name():
    assert set(built_in_plans()) == {"ventura", "region-iii", "icema", "san-diego"}
    for path in (ROOT / "bot").rglob("*.py"):
        assert not re.search(r"[\"'](ventura|region-iii|icema|san.diego)", path.read_text(), re.I), path


def test_the_fifth_county_of_the_guide_runs(tmp_path):
    (tmp_path / "lake.toml").write_text(re.search(r"```toml\n(.*?)```", GUIDE.read_text(), re.S)[1])
    text = re.sub(r"^initial_capacity.*", "", example_region_path().read_text(), flags=re.M)
    scene = Scene(parse_region(text.replace('"ventura"', '"lake.toml"'), tmp_path / "region.toml"))
    assert "Alert 1" in scene.say("medcomm", "mci Pier, 6 patients")["medcomm"]
    reply = scene.say("medcomm", "tag 1001 I to SVH unit M1")["medcomm"]
    assert "not a trauma center" in reply
    assert "Plan also wants age, ETA" in reply
    assert "Medical Control" in scene.say("medcomm", "card")["medcomm"]


def test_the_guide_explains_every_key():
    guide = GUIDE.read_text()
    for model in vars(schema).values():
        if isinstance(model, type) and issubclass(model, schema.Strict):
            for key in model.model_fields:
                assert re.search(rf"`\[*{key}[`\].]", guide), key


def test_the_rules_page_names_only_real_commands():
    rows = [row.split("|") for row in (ROOT / "docs/plans.md").read_text().split("\n") if row.count("|") == 4]
    typed = {
        command.split()[0]
        for row in rows
        if row[1] != "---"
        for command in re.findall(r"`([a-z][^`]*)`", row[2])
    }
    assert len(typed) > 25
    assert typed <= set(KEYWORDS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LEVEL + "patinets = 3", "patients"),
        (LEVEL + '[[restrictions]]\nlevels = ["B"]\ncategories = ["minor"]', "level"),
        (LEVEL + '[buses]\nfrom_level = "3"', "level"),
        (LEVEL + '[[levels]]\nname = "A"\nlabel = "Again"', "same name"),
        (LEVEL + 'wants = ["shoe size"]', "shoe size"),
        (LEVEL + "[surges.burn]\nprefer = 'burn'", "prefer"),
    ],
)
def test_a_mistake_in_a_plan_is_named(tmp_path, text, cause):
    path = tmp_path / "fifth.toml"
    path.write_text(text)
    with pytest.raises(UserError, match=f"(?s)fifth.toml.*{cause}"):
        load_plan(path)


def test_the_region_file_sets_travel_privacy_and_repeats():
    text = example_region_path().read_text().replace('code = "SPH"', 'code = "SPH"\ntravel_minutes = 25')
    text += '\n[privacy]\nnames_on_telegram = true\n[alerts]\nrepeat_until_ack = "request"\n'
    region = parse_region(text, example_region_path())
    assert region.hospital("SPH").travel_minutes == 25
    assert (region.names_on_telegram, region.repeat_until_ack) == (True, ("request",))
