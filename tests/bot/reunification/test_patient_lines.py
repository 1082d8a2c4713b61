"""Private words that are typed into a line about something else."""

import pytest


def identity(scene, tag):
    incident = scene.ledger.incidents[1]
    return incident.identities.of(incident.roll.find(tag)[0].id)


@pytest.mark.parametrize(
    "phone", ["805-555-0177", "(805) 555-0177", "phone 805 555 0177", "cell: 8055550177", "ph 555-0177"]
)
def test_a_phone_number_stays_out_of_the_injuries(scene, phone):
    heard = scene.say("medcomm", f"tag 8003 D F 40 broken arm {phone} to CMH unit M3")
    heard += scene.say("cmh", f"walkin D M 41 {phone}")
    assert scene.patient("8003", "injuries", "hospital", "unit") == ("broken arm", "CMH", "M3")
    assert "was left out" in heard["medcomm"]
    assert "0177" not in f"{heard} {scene.json()}"


@pytest.mark.parametrize("tag", ["8055550177", "805-555-0177"])
def test_a_tag_may_look_like_a_phone_number(scene, tag):
    scene.say("triage", f"tag 8003 D F 40; fix 8003 tag {tag}; tag {tag} broken arm")
    assert scene.patient(tag, "injuries") == "broken arm"


def test_a_hospitals_own_number_still_reaches_base(scene):
    assert "805-555-0100" in scene.say("cmh", "2 4 6 call 805-555-0100")["base"]


@pytest.mark.parametrize("tag", ["8003", "CA-8003"])
def test_a_description_in_a_patient_line_is_kept_apart(scene, tag):
    heard = scene.say("medcomm", f"tag {tag} D F 9 broken arm description: red coat, braids to CMH unit M3")
    assert scene.patient(tag, "category", "injuries", "hospital") == ("delayed", "broken arm", "CMH")
    assert (identity(scene, tag).description, identity(scene, tag).name) == ("red coat, braids", None)
    assert "braids" not in str(heard)


def test_a_description_of_something_else_is_passed_on(scene):
    assert "description of the van" in scene.say("ic", "update 911 has a description of the van")["cmh"]


def test_a_release_does_not_publish_whom_to(scene):
    scene.say("treatment", "tag 8003 M F 9; name 8003 Placeholder Zqxmark")
    heard = scene.say("treatment", "release 8003 to father Bob Zqxmark 805-555-0177")
    assert "was left out" in heard["treatment"]
    assert scene.patient("8003", "release_reason") == "to father Bob [private] [private]"


@pytest.mark.parametrize("name", ["unknown", "not known", "N/A", "Placeholder Alpha 8004 Placeholder Bravo"])
def test_what_is_not_one_name_is_not_recorded(scene, name):
    scene.say("triage", "tag 8003 D F 9; tag 8004 D M 10")
    assert scene.say("triage", f"name 8003 {name}").kinds == {"triage": "refusal"}
    assert identity(scene, "8003").name is None


def test_undo_shows_which_way_a_private_line_went(scene):
    scene.say("triage", "tag 8003 D F 9; withhold 8003")
    scene.say("duty", "withhold 8003 off")
    assert '"withhold 8003 off"' in scene.say("duty", "undo")["duty"]
