import re

import pytest

from tests.scene import HOSPITALS


def advised(scene, line="dest"):
    """The hospital advised for each tag."""
    text = scene.say("medcomm", line)["medcomm"]
    groups = re.findall(r"((?:\d{4}(?:, )?)+) (?:Immediate|Delayed|Minor) to (\w+)", text)
    return {tag: hospital for tags, hospital in groups for tag in tags.split(", ")}


def test_advice_gives_its_reason_and_assigns_nobody_until_it_is_accepted(scene):
    scene.say("triage", "tag 8001 I M 34")
    heard = scene.say("medcomm", "dest 8001")
    assert set(heard.kinds) == {"medcomm"}
    assert "8001 Immediate to VCMC (trauma center; 3 left)" in heard["medcomm"]
    assert scene.patient("8001", "hospital") is None
    assert "8001" in scene.say("medcomm", "1")["vcmc"]
    assert scene.patient("8001", "status", "hospital") == ("assigned", "VCMC")


def test_all_who_wait_are_planned_together_accepted_together_and_undone_together(scene):
    scene.say("triage", "tag 8001 M F 20; tag 8002 D F 30; tag 8003 I M 40")
    plan = advised(scene)
    assert list(plan) == ["8003", "8002", "8001"]
    scene.say("medcomm", "1")
    assert {tag: patient["hospital"] for tag, patient in scene.patients.items()} == plan
    scene.say("medcomm", "undo")
    assert {patient["hospital"] for patient in scene.patients.values()} == {None}


@pytest.mark.parametrize(
    ("injury", "first"),
    [
        ("gsw chest", "8002"),
        ("GCS 6", "8002"),
        ("step 1", "8002"),
        ("GCS 15", "8001"),
        ("stable, no shock", "8001"),
    ],
)
def test_the_last_trauma_bed_goes_to_the_first_claim(scene, injury, first):
    scene.say("base", "beds VCMC 1 6 8; beds LRHMC 0 6 8")
    scene.say("triage", f"tag 8001 I M 34; tag 8002 I F 50 {injury}")
    assert [tag for tag, hospital in advised(scene).items() if hospital == "VCMC"] == [first]


@pytest.mark.parametrize(
    ("who", "change", "why"),
    [
        ("vcmc", "0 6 8", "no Immediate bed left"),
        ("vcmc", "diversion on CT down", "on diversion (CT down)"),
        ("triage", "tag 8001 yellow", "now Delayed"),
        ("transport", "tag 8002 I F 20 to VCMC", "no Immediate bed left"),
        ("triage", "tag 8002 I F 20 gsw neck", "sicker patients"),
    ],
)
def test_advice_that_no_longer_holds_is_not_carried_out(scene, who, change, why):
    scene.say("base", "beds VCMC 1 6 8; beds LRHMC 0 6 8")
    scene.say("triage", "tag 8001 I M 34")
    assert advised(scene, "dest 8001") == {"8001": "VCMC"}
    scene.say(who, change)
    text = scene.say("medcomm", "1")["medcomm"]
    assert why in text
    assert "Advice: 8001" in text
    assert scene.patient("8001", "hospital") is None


def test_advice_still_holds_when_another_hospital_has_merely_become_better(scene):
    scene.say("triage", "tag 8001 I M 34")
    assert advised(scene, "dest 8001") == {"8001": "VCMC"}
    scene.say("lrhmc", "20 20 20")
    scene.say("medcomm", "1")
    assert scene.patient("8001", "hospital") == "VCMC"


def test_accepting_leaves_alone_a_patient_whom_someone_else_has_sent_or_removed(scene):
    scene.say("triage", "tag 8001 I M 34; tag 8002 I F 30; tag 8003 D F 60")
    scene.say("medcomm", "dest")
    scene.say("transport", "send 8001 to SVH; void 8002")
    text = scene.say("medcomm", "1")["medcomm"]
    assert "8001 NOT assigned" in text
    assert "8002 NOT assigned" in text
    assert scene.patient("8001", "hospital") == "SVH"
    assert scene.patient("8003", "status") == "assigned"


def test_the_plans_rules_bar_a_hospital_that_has_room(quiet):
    quiet.say("medcomm", "mci Bridge, 8 patients")
    quiet.say("base", "beds VCMC 0 4 5; beds LRHMC 0 4 5; beds CMH 5 5 5")
    quiet.say("triage", "tag 8001 I M 9")
    text = quiet.say("medcomm", "dest 8001")["medcomm"]
    assert "NO hospital fits 8001" in text
    assert "poll CHLA" in text


def test_a_count_keeps_the_trauma_centers_for_those_not_yet_tagged(scene):
    scene.say("triage", "tag 8001 D F 40")
    assert advised(scene)["8001"] in ("VCMC", "LRHMC")
    scene.say("triage", "count 4 6 9")
    assert "keeps trauma beds" in scene.say("medcomm", "dest")["medcomm"]


def test_a_childrens_hospital_takes_children_once_it_has_answered_and_never_adults(scene):
    scene.say("triage", "tag 8001 I M 5; tag 8002 I M 50")
    assert "CHLA" not in advised(scene).values()
    scene.say("base", "beds CHLA 5 5 5; beds VCMC 0 0 0; beds LRHMC 0 0 0")
    plan = advised(scene)
    assert plan["8001"] == "CHLA"
    assert plan["8002"] != "CHLA"


def test_a_stale_figure_is_passed_over_or_else_marked(scene):
    scene.wait(minutes=16)
    scene.say("triage", "tag 8001 I M 34")
    assert "STALE figure" in scene.say("medcomm", "dest")["medcomm"]
    scene.say("lrhmc", "1 0 0")
    assert advised(scene) == {"8001": "LRHMC"}


def test_silence_is_not_room(quiet):
    quiet.say("medcomm", "mci Plant, medical, 20 patients")
    quiet.say("triage", "tag 8001 I M 34")
    text = quiet.say("medcomm", "dest")["medcomm"]
    assert "NO hospital fits" in text
    assert all(code.upper() in text for code in HOSPITALS)


def test_nobody_who_waits_is_passed_over_in_silence(scene):
    scene.say("triage", "tag 8001; tag 8002 expectant M 80")
    scene.say("triage", "\n".join(f"tag {9000 + n} M F 20" for n in range(34)))
    text = scene.say("medcomm", "dest")["medcomm"]
    assert "8001: no category yet" in text
    assert "8002: Expectant" in text
    assert "4 more wait" in text


def test_dest_with_a_hospital_is_not_taken_for_send(scene):
    scene.say("triage", "tag 8001 I M 34")
    assert "send 8001 to CMH" in scene.say("medcomm", "dest 8001 to CMH")["medcomm"]
    assert scene.patient("8001", "hospital") is None
