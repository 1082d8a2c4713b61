import pytest


def test_numbers_run_on_and_rest_for_ten_minutes(scene):
    scene.say("triage", "tag 5001 D F 25; tag 5002 D F 25")
    assert "1 the same patient" in scene.say("triage", "tag 5001 D M 70")["triage"]
    assert "3 the same patient" in scene.say("triage", "tag 5002 D M 80")["triage"]
    scene.say("triage", "3; 1")
    assert (scene.patient("5001", "age"), scene.patient("5002", "age")) == (70, 80)
    scene.wait(minutes=9)
    assert "5 the same patient" in scene.say("triage", "tag 5001 D F 20")["triage"]
    assert scene.say("triage", "1").kinds == {"triage": "refusal"}
    scene.say("triage", "5")
    scene.wait(minutes=10)
    assert "1 the same patient" in scene.say("triage", "tag 5001 D M 70")["triage"]


def test_an_identical_line_confirms_nothing(scene):
    scene.say("triage", "tag 5001 D F 25")
    for _ in range(2):
        assert scene.say("triage", "tag 5001 D M 70").kinds == {"triage": "question"}
    assert scene.patient("5001", "age") == 25
    assert len(scene.ledger.questions.open) == 1


@pytest.mark.parametrize("corrected", ["tag 5001 I F 25", "tag 5002 D M 70"])
def test_a_corrected_line_replaces_the_question_and_says_so(scene, corrected):
    scene.say("triage", "tag 5001 D F 25")
    scene.say("triage", "tag 5001 D M 70")
    assert 'replaces "tag 5001 D M 70"' in scene.say("triage", corrected)["triage"]
    assert not scene.ledger.questions.open


def test_a_question_that_someone_else_settles_closes(scene):
    scene.say("triage", "tag 5001 M 34")
    scene.say("treatment", "tag 5001 I M 34")
    assert scene.say("triage", "1").kinds == {"triage": "refusal"}
    assert scene.patient("5001", "category") == "immediate"


def test_a_hanging_question_is_asked_again_and_then_control_is_alerted(scene):
    scene.say("triage", "tag 5001 M 34")
    assert "5001" in scene.say("duty", "missing")["duty"]
    assert scene.wait(minutes=2).kinds == {"triage": "question"}
    assert set(scene.wait(minutes=3).of("alert").kinds) == {"medcomm", "transport", "base", "duty", "ops"}
    assert not scene.wait(minutes=4)


def test_a_button_answers_only_its_own_question_and_only_for_its_person(scene):
    [question] = scene.say("medcomm", "tag 5001 M 34")
    minor = question.buttons[0].value
    assert scene.say("duty", "", button=minor).kinds == {"duty": "refusal"}
    scene.say("medcomm", "", button=minor)
    assert scene.patient("5001", "category") == "minor"
    assert scene.say("medcomm", "", button=minor).kinds == {"medcomm": "refusal"}


@pytest.mark.parametrize("who", ["crew", "triage", "ic"])
def test_a_destination_from_outside_control_needs_approval(scene, who):
    heard = scene.say(who, "tag 5001 I M 34 to VCMC unit M12")
    assert set(heard.of("alert").kinds) == {"medcomm", "transport", "base", "duty"}
    assert scene.patient("5001", "hospital", "status") == (None, "on_scene")
    assert "VCMC" in scene.say("base", "missing")["base"]
    heard = scene.say("base", "1")
    assert heard.kinds == {"base": "reply", who: "notice", "vcmc": "notice"}
    assert scene.patient("5001", "hospital", "unit", "status") == ("VCMC", "M12", "en_route")
    assert scene.say("medcomm", "2").kinds == {"medcomm": "refusal"}


def test_a_declined_destination_is_told_to_the_crew(scene):
    scene.say("crew", "tag 5001 I M 34 to VCMC unit M12")
    assert "did NOT approve" in scene.say("medcomm", "2")["crew"]
    assert scene.patient("5001", "hospital") is None


def test_closing_anyway_covers_only_the_patients_who_were_named(scene):
    scene.say("triage", "tag 5001 D F 25; tag 5002 dead")
    asked = scene.say("duty", "close")["duty"]
    assert "5001" in asked
    assert "5002" not in asked
    scene.say("triage", "tag 5003 I F 25")
    assert "5003" in scene.say("duty", "1").of("question")["duty"]
    assert "UNACCOUNTED FOR: 5001, 5003" in scene.say("duty", "3")["base"]


def test_lines_are_held_until_an_incident_is_open(quiet):
    assert quiet.say("triage", "tag 5001 I M 34; tag 5002 D F 20")["triage"].count("Reply:") == 1
    quiet.say("medcomm", "tag 5003 D M 40 to CMH")
    heard = quiet.say("medcomm", "1")
    assert quiet.patient("5003", "hospital") == "CMH"
    number = heard["triage"].split("\n")[1].split()[0]
    quiet.say("triage", number)
    assert set(quiet.patients) == {"5001", "5002", "5003"}


def test_three_questions_are_answered_at_once(scene):
    scene.say("triage", "tag 5001 M 31; tag 5002 M 32; tag 5003 M 33")
    scene.say("triage", "1\n4\n7")
    assert [patient["category"] for patient in scene.patients.values()] == ["minor"] * 3


@pytest.mark.parametrize(
    ("who", "slip", "retyped", "still_open"),
    [
        ("medcomm", "tga 5001 I M 34", "tag 5001 I M 34", False),
        ("medcomm", "tga 5001 I M 34", "tag 5001 I M 43", False),
        ("medcomm", "tga 5001 I M 34", "tag 5002 I M 34", True),
        ("medcomm", "sned 4821 to CMH", "send 4821 to VCMC", False),
        ("medcomm", "sned 4821 4822 to VCMC", "send 4821 to VCMC", True),
        ("medcomm", "stauts", "status", False),
        ("vcmc", "arived 4821", "4821 here", False),
        ("vcmc", "arived 4821", "where 4821", True),
    ],
)
def test_a_retyped_line_answers_what_was_suggested_for_it(scene, who, slip, retyped, still_open):
    scene.say("medcomm", "tag 4821 I M 34 to VCMC; tag 4822 D F 60")
    assert "Did you mean" in scene.say(who, slip)[who]
    scene.say(who, retyped)
    assert bool(scene.ledger.questions.open) == still_open


@pytest.mark.parametrize(
    ("who", "typed", "meant"),
    [
        ("vcmc", "we are on divert, CT down", "diversion on CT down"),
        ("vcmc", "we need 4 vents", "need 4 vents"),
        ("vcmc", "4821 was admitted", "dispo 4821 admitted"),
        ("treatment", "4822 released", "release 4822"),
        ("treatment", "4822 is ready to load", "ready 4822"),
        ("medcomm", "4821 departed", "depart 4821"),
        ("staging", "M20 staged", "stage M20"),
    ],
)
def test_a_command_said_as_a_sentence_is_offered(scene, who, typed, meant):
    scene.say("medcomm", "tag 4821 I M 34 to VCMC; tag 4822 D F 60")
    before, heard = scene.json(), scene.say(who, typed)
    assert f'1 "{meant}"' in heard[who] and scene.json() == before
    assert (typed in heard["base"]) == (who == "vcmc")
