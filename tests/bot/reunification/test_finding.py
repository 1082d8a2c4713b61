from dataclasses import astuple, replace

import pytest

from bot.language.uninjured import read_particulars
from tests.scene import Scene, example_region


@pytest.fixture
def scene(scene):
    scene.say("medcomm", "tag 8001 D F 9 to CMH unit M3; tag 8002 I M 60; tag 8003 M M 10; tag 8004 M F 30")
    scene.say("triage", "name 8001 Placeholder Catherine O'Téster; name 8004 Placeholder Delta")
    scene.say("triage", "describe 8002 grey beard; describe 8002 anchor tattoo")
    scene.say("treatment", "blue Placeholder Alpha, 40, F, 805-555-0188")
    return scene


def identity(scene, tag):
    [patient] = scene.ledger.incidents[1].roll.find(tag)
    return scene.ledger.incidents[1].identities.of(patient.id)


@pytest.mark.parametrize(
    ("query", "candidates"),
    [
        ("placeholdr katherine", ["8001"]),
        ("OTESTER, Cath", ["8001"]),
        ("Delta, 60, male", ["8004", "8002"]),
        ("gray beard and tatoo", ["8002"]),
        ("boy about 8", ["8003"]),
        ("Unlisted Boy 11", ["8003"]),
        ("8004", ["8004"]),
        ("(805) 555 0188", ["Blue"]),
        ("blue 1", ["Blue"]),
        ("Unlisted", []),
    ],
)
def test_a_search_forgives_spelling_and_gives_no_verdict(scene, query, candidates):
    first, *lines = scene.say("family", f"find {query}")["family"].split("\n")
    found = [line.split()[0] for line in lines]
    assert found[:1] == candidates[:1]
    assert set(found) <= set(candidates)
    assert ("NOT confirmed" if candidates else "does not rule anyone out") in first


def test_half_a_name_is_marked_as_such(scene):
    assert "Delta (fits in part)" in scene.say("family", "find Unlisted Delta")["family"]


def test_a_patient_on_the_way_is_not_said_to_be_there(scene):
    assert "on the way to CMH, not yet arrived" in scene.say("family", "find catherine")["family"]


def test_a_second_name_corrects_ones_own_and_stands_beside_anothers(scene):
    assert "replaces" in scene.say("triage", "name 8004 Placeholder Echo")["triage"]
    assert "gave a different name" in scene.say("family", "name 8004 Placeholder Golf")["family"]
    assert "Echo / Placeholder Golf (NAMES DIFFER)" in scene.say("family", "find echo")["family"]
    scene.say("family", "undo")
    scene.say("triage", "undo")
    assert identity(scene, "8004").name == "Placeholder Delta"


@pytest.mark.parametrize(
    "line", ["name 8003 Charlie Placeholder", "name eight zero zero three Charlie Placeholder."]
)
def test_a_name_from_the_spelling_alphabet_is_no_part_of_the_tag(scene, line):
    scene.say("triage", line)
    assert identity(scene, "8003").name == "Charlie Placeholder"


def test_a_name_in_a_patient_line_is_kept_apart_from_the_injuries(scene):
    scene.say("medcomm", "tag 8005 I M 34 name Placeholder Green head injury to VCMC")
    assert scene.patient("8005", "category", "injuries", "hospital") == ("immediate", "head injury", "VCMC")
    assert identity(scene, "8005").name == "Placeholder Green"


def test_a_name_is_not_given_to_a_patient_who_may_be_someone_else(scene):
    text = scene.say("triage", "tag 8003 I F 70 name Placeholder Hotel")["triage"]
    assert "name for 8003 is NOT recorded" in text
    assert identity(scene, "8003").name is None


def test_withholding_tells_those_whom_a_caller_will_ask_and_few_can_lift_it(scene):
    assert set(scene.say("treatment", "withhold 8001").of("notice").kinds) == {"family", "cmh"}
    assert "CMH" not in scene.say("family", "find catherine")["family"]
    assert scene.say("staging", "withhold 8001 off")[0].kind == "refusal"
    scene.say("duty", "withhold 8001 off")
    assert "CMH" in scene.say("family", "find catherine")["family"]


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("Placeholder Alpha, 40, F, 805-555-0188", ("Placeholder Alpha", 40, "female", "805-555-0188", None)),
        ("placeholder alpha 40f 8055550188", ("placeholder alpha", 40, "female", "8055550188", None)),
        ("M 40 y/o Placeholder F Alpha", ("Placeholder F Alpha", 40, "male", None, None)),
        (
            "Alpha, Placeholder, male, +44 7700 900123",
            ("Alpha, Placeholder", None, "male", "+44 7700 900123", None),
        ),
        ("Placeholder Alpha, 6mo, with mother", ("Placeholder Alpha", 0.5, None, None, "with mother")),
    ],
)
def test_the_uninjured_are_read_in_any_order(text, read):
    assert astuple(read_particulars(text)) == read


def test_the_uninjured_sign_in_and_out_and_are_never_patients(scene):
    listed = scene.ledger.incidents[1].identities.uninjured
    assert "Already listed" in scene.say("staging", "blue Placeholder Alpha, 40, F, 805-555-0188")["staging"]
    scene.wait(minutes=1)
    assert "left at 14:01" in scene.say("treatment", "blue out 1")["treatment"]
    assert "1 listed, 0 still here" in scene.say("ic", "blue list")["ic"]
    for line in ("blue out 7", "blue out", "blue out 1-3", "blue 3"):
        assert scene.say("treatment", line)[0].kind == "refusal", line
    scene.say("treatment", "blue in 1")
    assert (list(listed), listed[1].time_out, len(scene.patients)) == ([1], None, 4)


def test_a_child_leaving_the_county_is_asked_about_once(scene):
    assert "name 8006" not in scene.say("medcomm", "tag 8006 I F 6")["medcomm"]
    assert "name 8006" in scene.say("medcomm", "send 8006 to CHLA")["medcomm"]
    assert "name 8006" not in scene.say("medcomm", "depart 8006 unit M9")["medcomm"]
    assert "name 8001" not in scene.say("medcomm", "divert 8001 to CHLA")["medcomm"]


def test_a_plan_may_ask_about_every_child():
    region = example_region()
    rule = region.plan.names.model_copy(update={"prompt": "always"})
    scene = Scene(replace(region, plan=region.plan.model_copy(update={"names": rule}))).opened()
    assert "name 8001" in scene.say("triage", "tag 8001 D F 17")["triage"]
    assert "name 8002" not in scene.say("triage", "tag 8002 D F 18")["triage"]


def test_a_patient_withheld_before_being_sent_reaches_the_hospital_marked(scene):
    scene.say("medcomm", "tag 7701 I F 30")
    scene.say("family", "withhold 7701")
    assert "WITHHELD" in scene.say("medcomm", "send 7701 to CMH")["cmh"]
