from datetime import timedelta

import pytest

from bot.errors import UserError
from bot.messages import Address
from bot.region.addresses import BadAddress, phone_number
from bot.region.loader import example_region_path, load_plan, load_region
from bot.region.shipped import built_in_plans

REGION = """\
name = "Test County"
plan = "ventura"
timezone = "America/Los_Angeles"
base_hospital = "gen"

[[hospitals]]
code = "GEN"
name = "General Hospital"
initial_capacity = { I = [1, 2, 3] }

[[hospitals]]
code = "stj"
name = "St. John’s"
aliases = ["Johns"]

[[people]]
id = "medcomm"
roles = ["medcomm"]
telegram = 1001
sms = ["(805) 555-0101", "805.555.0102"]
aprs = "n0call-7"

[[people]]
id = "nurse"
roles = ["hospital"]
hospital = "GEN"
sms = "+18055550121"
slack = "U0NURSE"

[[rooms]]
id = "ops"
roles = ["duty"]
telegram = -200123
"""


@pytest.fixture
def load(tmp_path):
    def load(text=REGION, encoding="utf-8"):
        (tmp_path / "region.toml").write_bytes(text.encode(encoding))
        return load_region(tmp_path / "region.toml")

    return load


def test_the_example_region_loads():
    region = load_region(example_region_path())
    assert region.person_at(Address("sms", "+18055550121")).hospital == "VCMC"
    assert region.hospital("CHLA").mutual_aid
    assert region.hospital("SPH").initial_capacity["II"] == (1, 3, 5)


@pytest.mark.parametrize("name", built_in_plans())
def test_each_built_in_plan_loads(name):
    assert load_plan(built_in_plans()[name]).levels


def test_addresses_keep_the_order_written(load):
    assert [[str(address) for address in person.addresses] for person in load().people] == [
        ["telegram:1001", "sms:+18055550101", "sms:+18055550102", "aprs:N0CALL-7"],
        ["sms:+18055550121", "slack:U0NURSE"],
    ]


def test_codes_are_upper_case(load):
    region = load()
    assert (region.base_hospital, region.hospitals[1].code) == ("GEN", "STJ")


def test_timers_and_limits_override_only_what_they_name(load):
    region = load(REGION + "[timers]\nremind = 1.5\n[limits]\nmessages_per_minute = 30\n")
    assert (region.timers.remind, region.timers.escalate) == (timedelta(seconds=90), timedelta(minutes=5))
    assert (region.messages_per_minute, region.segments_per_second) == (30, 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_is_the_same_region(load, encoding):
    assert load(REGION.replace("\n", "\r\n"), encoding) == load()


def test_a_county_plan_is_found_beside_the_region_file_and_checked(load, tmp_path):
    plan, region = tmp_path / "county.toml", REGION.replace('"ventura"', '"county.toml"')
    plan.write_text('name = "Ours"\n[[levels]]\nname = "I"\nlabel = "One"\npatients = 4\n')
    assert load(region).plan.levels[0].patients == 4
    plan.write_text(plan.read_text().replace("patients", "patiens"))
    with pytest.raises(UserError, match=r'county\.toml, line 5, levels\.I\.patiens: .* mean "patients"'):
        load(region)


@pytest.mark.parametrize(
    ("right", "wrong", "line", "cause"),
    [
        ('"Test County"', "Test County", 1, "Text needs quotes"),
        ('"Test County"', "“Test County”", 1, "straight quotes"),
        ("plan = ", "plan =\u00a0", 2, "no-break space"),
        ('"ventura"', '"ventuar"', 2, 'Did you mean "ventura"?'),
        ('"ventura"', f'"{"x" * 300}"', 2, "unknown plan"),
        ("Los_Angeles", "Los Angeles", 3, 'Did you mean "America/Los_Angeles"?'),
        ('"gen"', '"GNE"', 4, 'unknown hospital code "GNE"'),
        ('name = "General Hospital"', "", 6, "hospitals.GEN.name: is missing"),
        ("{ I =", "{ IV =", 9, 'no level "IV". Its levels are I, II, III'),
        ("[1, 2, 3]", "[1, 2]", 9, "three whole numbers"),
        ("[1, 2, 3]", "[1, -2, 3]", 9, "three whole numbers"),
        ('"stj"', '"Gen"', 12, '"GEN" already belongs to GEN, on line 7'),
        ('"stj"', '"st j"', 12, "cannot be a code"),
        ('["Johns"]', '["general-hospital"]', 14, "already belongs to GEN, on line 8"),
        ("aliases", "alias", 14, 'Did you mean "aliases"?'),
        ('["medcomm"]', '["medcom"]', 18, 'Did you mean "medcomm"?'),
        ('["medcomm"]', "[]", 18, "must not be empty"),
        ("1001", "1087968824", 19, "anonymous admin"),
        ("1001", '"@medcomm"', 19, "not a Telegram user ID"),
        ("1001", "-1001", 19, "not a Telegram user ID"),
        ('"n0call-7"', '"radio"', 21, "not a call sign"),
        ('sms = "+18055550121"\nslack = "U0NURSE"', "", 23, "people.nurse: has no address"),
        ('"nurse"', '"Medcomm"', 24, "already belongs to medcomm, on line 17"),
        ('\nhospital = "GEN"', "", 25, "the hospital role needs a hospital"),
        ('\nhospital = "GEN"', '\nhospital = "GEM"', 26, 'Did you mean "GEN"?'),
        ("+18055550121", "805-555-0102", 27, '"+18055550102" already belongs to medcomm, on line 20'),
        ("+18055550121", "555-0121", 27, "with its area code"),
        ("U0NURSE", "C0OPS", 28, "not a Slack member ID"),
        ('"ops"', '"nurse"', 31, "already belongs to nurse"),
        ('["duty"]', '["hospital"]', 32, "a room cannot hold the hospital role"),
        ("-200123", "200123", 33, "not a Telegram group ID"),
        ("-200123", "-200123\n[timers]\nrepol = 5", 35, 'Did you mean "repoll"?'),
        ("-200123", "-200123\n[timers]\nrepoll = 0", 35, "timers.repoll: must be greater"),
        ("-200123", "-200123\n[timers]\nrepoll = inf", 35, "timers.repoll: must be less"),
        ("-200123", "-200123\n[sms]\nsegments_per_sec = 3", 35, 'Did you mean "segments_per_second"?'),
    ],
)
def test_a_mistake_names_the_file_the_line_and_the_cause(load, right, wrong, line, cause):
    assert REGION.count(right) == 1
    with pytest.raises(UserError) as error:
        load(REGION.replace(right, wrong))
    assert f"region.toml, line {line}" in str(error.value)
    assert cause in str(error.value)


def test_several_mistakes_are_reported_together(load):
    with pytest.raises(UserError, match=r"line 19.*\n.*line 28"):
        load(REGION.replace("U0NURSE", "nurse").replace("1001\n", "0\n"))


@pytest.mark.parametrize(
    "written",
    ["8055550101", "1 805 555 0101", "+1 (805) 555-0101", "805/555‑0101", "\u202a+1 805-555-0101\u202c"],
)
def test_a_phone_number_may_be_spelt_in_any_usual_way(written):
    assert phone_number(written) == "+18055550101"


@pytest.mark.parametrize("written", ["805-555-0101 x12", "805-555-O1O1", "805555010", "8055550101/0102", "+"])
def test_a_phone_number_is_never_repaired_or_cut_short(written):
    with pytest.raises(BadAddress):
        phone_number(written)
