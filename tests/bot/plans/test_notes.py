"""What follows the tag in an outcome, a release or a transfer."""

import pytest


@pytest.fixture
def scene(scene):
    scene.say("medcomm", "tag 1001 D F 40 to CMH unit M3; tag 1002 D M 50 to CMH unit M3")
    scene.say("triage", "tag 1003 M F 20; tag 1004 M M 21")
    scene.say("cmh", "arrived 1001 1002")
    scene.wait(minutes=4)
    return scene


@pytest.mark.parametrize(
    ("who", "line"),
    [
        ("cmh", "dispo 1001 admitted, 1002 died"),
        ("cmh", "dispo 1001 admitted 1099 died"),
        ("cmh", "dispo 1001 admitted then died"),
        ("cmh", "dispo 1001 or discharged"),
        ("cmh", "dispo 1001 surgery cancelled"),
        ("cmh", "dispo 1001 surgery at 16:00"),
        ("cmh", "transfer 1001 to VCMC emergent and 1002"),
        ("cmh", "transfer 1001 1002 to VCMC"),
        ("cmh", "transfer 1001 to VCMC?"),
        ("cmh", "transfer 1001 to VCMC cancel"),
        ("cmh", "transfer 1001 not to VCMC"),
        ("cmh", "transfer 1001 from SVH to VCMC"),
        ("treatment", "release 1003 ama 1004 refused"),
        ("treatment", "release 1003 cancel"),
        ("treatment", "release 1003 ama at 16:00"),
    ],
)
def test_a_line_that_says_more_than_one_thing_changes_nothing(scene, who, line):
    before = scene.json()
    assert scene.say(who, line).kinds[who] == "refusal"
    assert scene.json() == before


@pytest.mark.parametrize(
    ("line", "read_back"),
    [
        ("dispo 1001 died at 14:02", "died at CMH 14:02."),
        ("dispo 1001 died in surgery 14:02", "died at CMH 14:02, in surgery."),
        ("dispo admitted 1001", "admitted at CMH 14:04."),
        ("dispo 1001 admitted to ICU bed 4", "admitted at CMH 14:04, to ICU bed 4."),
        ("dispo 1001 discharged home", "discharged at CMH 14:04, home."),
    ],
)
def test_outcomes(scene, line, read_back):
    assert scene.say("cmh", line)["cmh"].endswith(read_back)


def test_the_time_of_an_outcome_can_be_corrected(scene):
    scene.say("cmh", "dispo 1001 died")
    assert "died at CMH 14:01" in scene.say("cmh", "dispo 1001 died at 14:01")["cmh"]
    assert "Already recorded" in scene.say("cmh", "dispo 1001 died")["cmh"]


@pytest.mark.parametrize("line", ["release ama 1003", "release 1003 AMA at 14:02"])
def test_releases(scene, line):
    assert ("Left at 14:02" in scene.say("treatment", line)["treatment"]) == ("14:02" in line)
    assert scene.patient("1003", "status", "release_reason") == ("released", "AMA")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("transfer 1001 emergency to VCMC", None),
        ("transfer 1001 from CMH to VCMC emergent", None),
        ("transfer 1001 emergent from Community Memorial to VCMC", None),
        ("transfer 1001 head bleed to VCMC emergent", "head bleed"),
        ("transfer 1001 wound to neck to VCMC emergent", "wound to neck"),
        ("transfer 1001 emergent to VCMC emergency department", "emergency department"),
    ],
)
def test_a_transfer_in_any_order(scene, line, reason):
    scene.say("cmh", line)
    [transfer] = scene.ledger.incidents[1].hospitals.transfers.values()
    assert (transfer.receiving, transfer.urgency, transfer.reason) == ("VCMC", "emergent", reason)


def test_a_transfer_without_an_urgency_says_how_to_give_one(scene):
    assert "transfer 1001 emergent" in scene.say("cmh", "transfer 1001 to VCMC")["cmh"]
    assert "Emergent transfer" in scene.say("cmh", "transfer 1001 emergent")["vcmc"]


def test_only_the_sender_calls_a_transfer_off_and_its_reason_reaches_base(scene):
    scene.say("cmh", "transfer 1001 to VCMC urgent")
    heard = scene.say("vcmc", "transfer 1001 cancel")
    assert "only CMH or control" in heard["vcmc"]
    assert "transfer 1001 cancel" in heard["base"]
    assert "family declined" in scene.say("cmh", "transfer 1001 cancelled, family declined")["base"]
    assert scene.patient("1001", "hospital", "status") == ("CMH", "arrived")


def test_a_patient_is_the_senders_until_they_leave(scene):
    scene.say("cmh", "transfer 1001 to VCMC urgent")
    assert "Name recorded" in scene.say("cmh", "name 1001 Placeholder Alpha")["cmh"]
    assert "is withheld" in scene.say("cmh", "withhold 1001")["cmh"]
    assert "transfer 1001 cancel" in scene.say("cmh", "dispo 1001 died")["cmh"]
    scene.say("cmh", "depart 1001 unit M9")
    assert scene.say("cmh", "describe 1001 tall").kinds == {"cmh": "refusal"}


def test_a_transfer_asked_for_after_the_close_keeps_its_clock(scene):
    scene.say("cmh", "transfer 1002 to VCMC emergent")
    scene.say("medcomm", "close")
    scene.say("medcomm", "1")
    scene.wait(minutes=1)
    scene.say("cmh", "transfer 1001 to VCMC emergent")
    heard = scene.wait(hours=2)
    assert [message.to for message in heard] == ["base", "cmh"]
    assert "1001" in heard["cmh"]
    assert "ack" not in heard["cmh"]
