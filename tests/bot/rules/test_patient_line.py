import pytest

FIELDS = ("category", "sex", "age", "hospital", "unit", "injuries")


@pytest.mark.parametrize(
    ("line", "recorded"),
    [
        ("M M 34", ("minor", "male", 34, None, None, None)),
        ("F M 34", ("minor", "female", 34, None, None, None)),
        ("M 34 red", ("immediate", "male", 34, None, None, None)),
        ("I M12", ("immediate", "male", 12, None, None, None)),
        ("I M 34 VCMC M12", ("immediate", "male", 34, "VCMC", "M12", None)),
        ("I/F/8mo/via AMR 12/to Simi", ("immediate", "female", 0.667, "SVH", "AMR12", None)),
        (
            "D F 60 minor burns to left arm to CMH",
            ("delayed", "female", 60, "CMH", None, "minor burns to left arm"),
        ),
        (
            "D F 60 black eye, hit by 2 cars",
            ("delayed", "female", 60, None, None, "black eye, hit by 2 cars"),
        ),
        ("red male GCS 8, BP 80/40", ("immediate", "male", None, None, None, "GCS 8, BP 80/40")),
        ("D F 34 20 weeks pregnant", ("delayed", "female", 34, None, None, "20 weeks pregnant")),
        ("D F 3O", ("delayed", "female", None, None, None, "3O")),
        ("I M 34 to Ojai Valley ER by medic 7", ("immediate", "male", 34, "OVCH", "M7", None)),
        ("I M 34 transferred from CMH", ("immediate", "male", 34, None, None, "transferred from CMH")),
        ("india mike three four to sierra victor hotel", ("immediate", "male", 34, "SVH", None, None)),
    ],
)
def test_a_line_is_recorded_without_a_question(scene, line, recorded):
    assert scene.say("medcomm", f"tag 5001 {line}").kinds["medcomm"] == "reply"
    assert scene.patient("5001", *FIELDS) == recorded


@pytest.mark.parametrize(
    ("line", "recorded"),
    [
        ("M 34", (None, None, 34, None, None, None)),
        ("red yellow M 34", (None, "male", 34, None, None, None)),
        ("maybe red F 30", (None, "female", 30, None, None, None)),
        ("F 60 minor burns", (None, "female", 60, None, None, "minor burns")),
        ("I think he is dead", (None, None, None, None, None, "I think he is dead")),
        ("delyed F 60", (None, "female", 60, None, None, None)),
        ("I M 134", ("immediate", "male", None, None, None, None)),
        ("I to VCMC M12", ("immediate", None, None, "VCMC", None, None)),
        ("I M 34 to SBH", ("immediate", "male", 34, None, None, None)),
        ("I M 34 to Valley", ("immediate", "male", 34, None, None, None)),
        ("I M 34 to VCMC or CMH", ("immediate", "male", 34, None, None, None)),
        ("I M 34 not to VCMC", ("immediate", "male", 34, None, None, None)),
        ("I M 34 to St Johns Pleasant Valley", ("immediate", "male", 34, None, None, None)),
        ("I M 34 wound to neck unit M5", ("immediate", "male", 34, None, "M5", "wound to neck")),
        ("I M 34 at 15:30", ("immediate", "male", 34, None, None, None)),
    ],
)
def test_what_is_certain_is_recorded_and_the_rest_asked(scene, line, recorded):
    assert scene.say("medcomm", f"tag 5001 {line}").kinds["medcomm"] == "question"
    assert scene.patient("5001", *FIELDS) == recorded


@pytest.mark.parametrize(
    ("typed", "tag"),
    [
        ("O045", "0045"),
        ("48o1", "4801"),
        ("co123", "CO123"),
        ("ca-12", "CA-12"),
        ("forty eight twenty one", "4821"),
    ],
)
def test_a_letter_o_is_a_zero_only_among_digits(scene, typed, tag):
    assert scene.say("triage", f"tag {typed} D F 30")["triage"].startswith(f"{tag} Delayed")


def test_an_answer_completes_the_record(scene):
    scene.say("medcomm", "tag 5001 I M 50 to SBH unit M8 eta 5")
    heard = scene.say("medcomm", "1")
    assert scene.patient("5001", "hospital", "unit", "status") == ("SVH", "M8", "en_route")
    assert "5001" in heard["svh"]


def test_a_lone_m_that_meant_male_leaves_the_category_to_ask(scene):
    scene.say("triage", "tag 5001 M 34")
    assert "4 Immediate" in scene.say("triage", "2")["triage"]
    scene.say("triage", "4")
    assert scene.patient("5001", "category", "sex") == ("immediate", "male")


@pytest.mark.parametrize("second", ["D M 25", "D F 36", "M F 26", "dead", "to CMH", "unit M2"])
def test_a_line_that_may_be_a_second_patient_changes_nothing(scene, second):
    scene.say("medcomm", "tag 5001 D F 25 to VCMC unit M1")
    before = scene.json()
    assert scene.say("medcomm", f"tag 5001 {second}").kinds == {"medcomm": "question"}
    assert scene.json() == before


def test_twins_are_both_kept_and_told_apart(scene):
    scene.say("triage", "tag 2010 D F 25")
    scene.say("triage", "tag 2010 I M 71")
    assert "2010-B" in scene.say("triage", "2")["triage"]
    assert scene.say("medcomm", "send 2010 to CMH").kinds == {"medcomm": "question"}
    scene.say("medcomm", "1")
    scene.say("medcomm", "send 2010-B to VCMC")
    assert scene.patient("2010", "age", "hospital") == (25, "CMH")
    assert scene.patient("2010-B", "age", "hospital") == (71, "VCMC")


def test_the_same_line_later_notifies_no_one_and_keeps_its_eta(scene):
    scene.say("medcomm", "tag 5001 D F 25 to VCMC unit M1 eta 10")
    before = scene.json()
    scene.wait(minutes=1)
    heard = scene.say("transport", "tag 5001 D F 25 to VCMC unit M1 eta 10")
    assert heard.kinds == {"transport": "reply"}
    assert heard["transport"].startswith("Already recorded")
    assert scene.json() == before


def test_the_last_four_mean_the_patient_and_the_longer_form_is_kept(scene):
    scene.say("triage", "tag 2011 D F 33; tag CA1232011 I; tag NV9992011 M M 8")
    assert set(scene.patients) == {"CA1232011", "NV9992011"}
    assert scene.patient("CA1232011", "category", "age") == ("immediate", 33)
    assert scene.say("medcomm", "send 2011 to PVH").kinds == {"medcomm": "question"}


def test_a_late_line_only_fills_in(scene):
    scene.say("medcomm", "tag 5001 I to VCMC unit M1")
    scene.say("vcmc", "5001 here")
    heard = scene.say("triage", "tag 5001 D M 34 to VCMC")
    assert scene.patient("5001", "category", "age", "status") == ("immediate", 34, "arrived")
    assert "NOT changed: Delayed" in heard["triage"]


def test_an_old_message_does_not_undo_a_newer_retriage(scene):
    sent_at = scene.now
    scene.wait(minutes=1)
    scene.say("treatment", "tag 5001 I")
    scene.say("triage", "tag 5001 D F 30", sent_at=sent_at)
    assert scene.patient("5001", "category", "age") == ("immediate", 30)


def test_one_unit_for_two_hospitals_is_recorded_with_a_warning(scene):
    scene.say("medcomm", "tag 5001 D F 25 to VCMC unit M1")
    assert "M1 is bound for both" in scene.say("medcomm", "tag 5002 D F 26 to CMH unit M1")["medcomm"]
    assert scene.patient("5002", "status") == "en_route"


@pytest.mark.parametrize("line", ["send 5001 cmh m21", "send 5001 to CMH via M-21", "depart 5001 to CMH M21"])
def test_in_a_trip_m21_is_a_unit(scene, line):
    scene.say("triage", "tag 5001 D")
    scene.say("medcomm", line)
    assert scene.patient("5001", "hospital", "unit", "age") == ("CMH", "M21", None)


def test_a_send_with_words_that_were_not_understood_moves_nobody(scene):
    scene.say("triage", "tag 5001 D F 25")
    assert "if they have room" in scene.say("medcomm", "send 5001 to CMH if they have room")["medcomm"]
    assert scene.patient("5001", "hospital") is None


@pytest.mark.parametrize(
    "text",
    [
        "tag 5001\nred\nmale\n34\nto VCMC\nunit M12",
        "Tag: 5001\nCategory: I\nSex: M\nAge: 34\nTo: VCMC\nUnit: M12",
        "tag 5001 I M 34\nto VCMC by M12",
        "tag 5001 I M 34 to VCMC; medic 12",
    ],
)
def test_one_patient_may_be_set_out_like_a_form(scene, text):
    assert scene.say("medcomm", text).kinds == {"medcomm": "reply", "vcmc": "notice"}
    fields = scene.patient("5001", "category", "sex", "age", "hospital", "unit", "injuries")
    assert fields == ("immediate", "male", 34, "VCMC", "M12", None)


@pytest.mark.parametrize("last", ["D F 60", "tag 5002 D F 60\nto VCMC"])
def test_a_row_that_may_be_about_someone_else_is_named_and_not_joined(scene, last):
    assert f'"{last.splitlines()[-1]}"' in scene.say("medcomm", f"tag 5001 I M 34\n{last}")["medcomm"]
    assert {(p["hospital"], p["injuries"]) for p in scene.patients.values()} == {(None, None)}
