import pytest


def incidents(scene, *names):
    return [tuple(incident[name] for name in names) for incident in scene.json()["incidents"]]


@pytest.mark.parametrize(
    ("text", "name", "level"),
    [
        ("Rice Ave", "Rice Ave", None),
        ("Rice Ave 3 patients", "Rice Ave", "I"),
        ("Hwy 101, bus crash, about twenty pts", "Hwy 101", "II"),
        ("Route 126, 40-60 victims, at the bridge", "Route 126", "III"),
    ],
)
def test_a_declaration_gives_the_name_and_the_level(quiet, text, name, level):
    quiet.say("medcomm", f"mci {text}")
    assert incidents(quiet, "name", "level") == [(name, level)]


def test_the_level_rises_by_itself_and_only_a_person_lowers_it(quiet):
    quiet.say("medcomm", "mci Pier")
    quiet.say("triage", "tag 101 D F 20; tag 102 D F 21")
    heard = quiet.say("triage", "tag 103 D F 22")
    assert "Level I" in heard["duty"]
    assert "Level I" in heard["vcmc"]
    quiet.say("medcomm", "void 103")
    assert incidents(quiet, "level") == [("I",)]


def test_a_lowered_level_stays_until_a_higher_trigger_is_met(scene):
    scene.say("ic", "level 1")
    scene.say("triage", "tag 101 D F 20")
    assert incidents(scene, "level") == [("I",)]
    scene.say("svh", "walkin 50 minor")
    scene.say("svh", "1")
    assert incidents(scene, "level") == [("III",)]


def test_every_message_of_a_drill_says_so(quiet):
    heard = quiet.say("duty", "drill Harbor, 20 patients")
    for who, text in [
        ("vcmc", "DRILL 2 4 6"),
        ("medcomm", "tag 101 I F 20 to VCMC"),
        ("svh", "x"),
        ("ic", "?"),
    ]:
        heard += quiet.say(who, text)
    heard += quiet.wait(minutes=12) + quiet.say("duty", "close") + quiet.say("duty", "1")
    assert quiet.beds("VCMC")[0] == 2
    assert [message.text for message in heard if not message.text.startswith("DRILL")] == []


def test_a_real_incident_ends_the_drill_and_none_of_its_figures_count(quiet):
    quiet.say("duty", "drill Harbor, 20 patients")
    quiet.say("vcmc", "9 9 9")
    heard = quiet.say("medcomm", "mci Rice Ave, 20 patients")
    assert all(message.text.startswith("REAL") for message in heard)
    assert incidents(quiet, "status", "drill") == [("closed", True), ("active", False)]
    assert quiet.beds("VCMC")[0] == 3
    assert quiet.say("vcmc", "1 1 1").kinds == {"vcmc": "reply"}
    assert quiet.say("svh", "1 1 1").kinds == {"svh": "question"}
    quiet.say("svh", "1")
    assert quiet.beds("SVH")[0] == 1
    assert quiet.say("duty", "drill Again").kinds == {"duty": "refusal"}


@pytest.fixture
def two(scene):
    scene.say("medcomm", "tag 5001 D F 20")
    scene.say("base", "mci Harbor")
    scene.say("base", "2")
    return scene


def tags(scene):
    return [[patient["tag"] for patient in patients] for (patients,) in incidents(scene, "patients")]


def test_a_line_goes_to_its_room_then_its_tag_then_its_senders_incident(two):
    two.say("duty in ops", "/bind Harbor")
    two.say("medcomm in ops", "tag 5002 D F 21")
    two.say("base", "send 5001 to CMH; tag 5003 D F 22")
    two.say("medcomm", "tag 5004 D F 23")
    assert tags(two) == [["5001", "5004"], ["5002", "5003"]]
    assert two.patient("5001", "hospital") == "CMH"


def test_otherwise_the_sender_is_asked_once(two):
    assert two.say("triage", "tag 5002 D F 21").kinds == {"triage": "question"}
    two.say("triage", "2")
    assert two.say("triage", "tag 5003 D F 22")["triage"].startswith("[Harbor]")
    assert tags(two) == [["5001"], ["5002", "5003"]]


def test_a_facility_has_no_phone_so_the_sender_is_told_to_call(scene):
    scene.say("base", "facility SBCH Santa Barbara Cottage")
    assert "call it" in scene.say("medcomm", "tag 5001 I F 20 to santa barbara cottage")["medcomm"]
    assert scene.patient("5001", "hospital") == "SBCH"


@pytest.mark.parametrize(
    "text",
    [
        "send more ambulances",
        "clear the road",
        "mci training is Tuesday",
        "clear",
        "1",
        "tag 2 more over here",
        "status",
    ],
)
def test_talk_in_a_room_does_nothing(scene, text):
    assert not scene.say("transport in ops", text)


def test_talk_beside_a_command_in_a_room_is_named_and_not_carried_out(scene):
    heard = scene.say("transport in ops", "tag 5001 dead\nclose")
    assert '"close"' in heard["ops"]
    assert incidents(scene, "status") == [("active",)]


def test_two_open_incidents_never_share_a_name(scene):
    scene.say("duty", "mci rice ave")
    assert "rice ave (2)" in scene.say("duty", "2")["vcmc"]
    assert "rice ave (2)" in scene.say("transport", "use Rice Ave 2")["transport"]
    assert "(2)" not in scene.say("transport", "use Rice Ave")["transport"]
