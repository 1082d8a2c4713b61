import pytest

from tests.scene import Scene, under_plan


def level(scene):
    return scene.json()["incidents"][-1]["level"]


def sent(*hospitals, category="M"):
    return "; ".join(f"tag {1000 + n} {category} F 30 to {code}" for n, code in enumerate(hospitals))


@pytest.mark.parametrize(
    ("plan", "line", "expected"),
    [
        ("ventura", "count 0 1 1", None),
        ("ventura", "count 1 1 1", "I"),
        ("ventura", "count 4 5 5", "I"),
        ("ventura", "count 4 5 5 1 dead", "II"),
        ("ventura", "count 10 20 20", "III"),
        ("ventura", "tarps 10 20 20", None),
        ("region-iii", "count 1 2 2", None),
        ("region-iii", "count 2 2 2", "1"),
        ("region-iii", "count 0 0 11", "2"),
        ("region-iii", "count 0 0 50", "2"),
        ("region-iii", "count 0 0 51", "3"),
        ("region-iii", sent("VCMC", "VCMC", "VCMC"), None),
        ("region-iii", sent("VCMC", "VCMC", "VCMC", category="D"), "1"),
        ("region-iii", sent("VCMC", "CMH"), None),
        ("region-iii", sent("VCMC", "CMH", "SVH"), "1"),
        ("region-iii", sent("VCMC", "CHLA", "SPH"), "2"),
        ("region-iii", sent("OVCH"), "3"),
        ("icema", "count 0 0 9", None),
        ("icema", "count 0 0 10", "MCI"),
        ("icema", "need 4 ambulances", None),
        ("icema", "need 5 ambulances", "MCI"),
        ("icema", "stage M1 M2 M3 M4 M5 als", "MCI"),
        ("icema", "tag 1001 green", "MCI"),
        ("icema", "mci", "MCI"),
        ("san-diego", "count 100 100 100", None),
        ("san-diego", "mci Canyon", "MCI"),
    ],
)
def test_triggers(under, plan, line, expected):
    scene = under(plan, SPH={"county": "Kern"}, OVCH={"outside_region": True})
    scene.say("medcomm", "standby Canyon")
    scene.say("medcomm", line)
    assert level(scene) == expected
    assert len(scene.ledger.incidents) == 1


def test_a_standby_that_comes_to_nothing_stands_everyone_down(quiet):
    quiet.say("medcomm", "standby Harbor")
    assert "Stand down" in quiet.say("medcomm", "close")["vcmc"]


def test_an_mci_under_another_name_is_not_assumed_to_be_the_standby(quiet):
    quiet.say("medcomm", "standby Harbor")
    assert quiet.say("ic", "mci Rice Ave").kinds == {"ic": "question"}
    quiet.say("ic", "2")
    assert [incident["standby"] for incident in quiet.json()["incidents"]] == [True, False]


@pytest.mark.parametrize(
    "line", ["standby one", "standby 1", "standby please", "standby for a count", "mpi Elm"]
)
def test_these_open_nothing(quiet, line):
    assert quiet.say("medcomm", line).kinds == {"medcomm": "refusal"}
    assert not quiet.ledger.incidents


def test_mci_raises_one_that_was_lowered_to_an_mpi(under):
    scene = under("san-diego")
    scene.say("ic", "mci Trolley; level MPI")
    assert level(scene) == "MPI"
    scene.say("ic", "mci Trolley; 1")
    assert level(scene) == "MCI"


def test_base_sets_the_level_only_where_the_plan_says(scene):
    assert scene.say("base", "level 3").kinds == {"base": "refusal"}


def test_standing_capacity_leaves_the_rest_unknown_and_is_only_for_trauma(under):
    scene = under("san-diego")
    scene.say("ic", "mci Trolley")
    assert [scene.beds("VCMC", c)[0] for c in ("immediate", "delayed")] == [2, None]
    assert [scene.beds("SVH", c)[0] for c in ("immediate", "delayed", "minor")] == [1, 1, None]
    scene.say("ic", "close; mci Fair, medical")
    assert scene.beds("VCMC")[0] is None


@pytest.mark.parametrize(
    ("patient", "barred"),
    [
        ("I F 30 to VCMC", False),
        ("I F 30 to SVH", True),
        ("D F 30 to SVH", False),
        ("D F 30 step 4 to SVH", False),
        ("D F 30 step 3 to SVH", True),
        ("M F 30 step 2 to SVH", True),
        ("M F 30 step 3 to SVH", False),
        ("M F 30 step 3 to PVH", True),
        ("M F 30 step 4 to PVH", False),
    ],
)
def test_ventura_restricts_trauma_at_level_one_only(under, patient, barred):
    for declaration, applies in (
        ("4 patients", True),
        ("20 patients", False),
        ("medical, 4 patients", False),
    ):
        scene = under("ventura")
        scene.say("medcomm", f"mci Bridge, {declaration}")
        assert ("takes no" in scene.say("medcomm", f"tag 1001 {patient}")["medcomm"]) == (barred and applies)
        assert scene.patient("1001", "status") == "assigned"


def test_wanted_fields_are_mentioned_and_hold_nobody_up(under):
    scene = under("san-diego")
    scene.say("medcomm", "mci Trolley")
    assert "wants" not in scene.say("medcomm", "tag 1001 I")["medcomm"]
    heard = scene.say("medcomm", "send 1001 to VCMC unit M1")
    assert heard.kinds["medcomm"] == "reply"
    assert heard["medcomm"].endswith("Plan also wants ETA.")


def test_a_standby_that_turns_out_medical_loses_the_trauma_figures(quiet):
    quiet.say("medcomm", "standby Fair")
    assert quiet.beds("VCMC")[0] == 3
    quiet.say("medcomm", "mci Fair, medical, 20 patients")
    assert quiet.beds("VCMC")[0] is None


def test_a_misspelt_level_is_offered_to_whomever_the_plan_lets_set_it():
    scene = Scene(under_plan("san-diego")).opened()
    assert '1 "level 2"' in scene.say("base", "levle 2")["base"]
    assert "Did you mean" not in Scene().opened().say("base", "levle 2")["base"]
