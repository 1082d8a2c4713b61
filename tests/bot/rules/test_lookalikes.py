"""Ordinary words that look like data, and data that looks like noise."""

import pytest


@pytest.fixture
def scene(scene):
    scene.say("medcomm", "tag 4821 I M 34 to VCMC unit M12; tag 4822 D F 60 to VCMC unit M12; tag 4823 D F 9")
    return scene


@pytest.mark.parametrize(
    ("who", "text"),
    [
        *(
            ("crew", t)
            for t in ("we have 4821", "M12 arrived on scene", "medic 12 here, where do you want us")
        ),
        *(("crew", t) for t in ("M12 eta 5", "M12 delayed", "M14 to VCMC eta 5", "4821 delayed, traffic")),
        *(("crew", t) for t in ("4821 delayed 10 min", "4821 minor delay")),
        *(("vcmc", t) for t in ("4821 here in 10 min", "M12 arrived empty", "arrived M12 except 4822")),
        *(("vcmc", t) for t in ("M12 here, 4822 stayed behind", "4821 here and 4822 en route")),
        *(("vcmc", t) for t in ("4821 arrived at Cottage", "we have 150 patients in the ED", "we have 246")),
        *(
            ("vcmc", t)
            for t in ("walk in entrance closed", "2 4 6 for CMH", "805-555-1212", "arrived 4821-4822")
        ),
        *(("medcomm", t) for t in ("send 4821-4823 to CMH", "void 4821-4822", "tag 4830-4831 green")),
    ],
)
def test_it_is_answered_and_changes_nothing(scene, who, text):
    before = scene.json()
    assert who in scene.say(who, text).kinds
    assert scene.json() == before


@pytest.mark.parametrize(
    "text",
    [
        "4830 I M 34 was driving with seatbelt",
        "4830 I M 34 fell out of office window",
        "4830 GSW chest I M 34",
        "ok tag 4830 I M 34",
        "new patient 4830 I M 34",
        "tag 4830-I M 34",
        "tag 4830-34M red",
        "tag 4829 D F 60, 4830 I M 34 to CMH",
        "tag 4829 D F 60\n--\n4830 I M 34",
    ],
)
def test_the_patient_is_not_lost(scene, text):
    scene.say("medcomm", text)
    assert scene.patient("4830", "category", "sex", "age") == ("immediate", "male", 34)
    assert scene.patients.get("4829", {}).get("hospital") is None


def test_a_tag_out_of_place_is_asked_about_even_while_replies_are_muted(scene):
    for _ in range(3):
        scene.say("triage", "beep")
    assert scene.say("triage", "I M 34 tag 4830").kinds == {"triage": "question"}
    scene.say("triage", "1")
    assert scene.patient("4830", "category", "age") == ("immediate", 34)


@pytest.mark.parametrize(
    "words", ["no unit yet", "unit TBD", "waiting for M14", "need medic 2", "hit by bus 12"]
)
def test_a_unit_that_is_only_spoken_of_makes_no_departure(scene, words):
    scene.say("medcomm", f"tag 4830 I M 34 to VCMC {words}")
    assert scene.patient("4830", "status", "unit", "injuries") == ("assigned", None, words)


@pytest.mark.parametrize(
    "words", ["refused VCMC", "wife went to CMH", "to St Johns Camarillo", "to los robles east"]
)
def test_a_hospital_that_is_only_spoken_of_is_asked_about(scene, words):
    assert scene.say("medcomm", f"tag 4830 I M 34 {words}").kinds == {"medcomm": "question"}
    assert scene.patient("4830", "hospital") is None


@pytest.mark.parametrize(
    ("words", "field"),
    [
        ("D F 2 broken legs", "age"),
        ("I F 38 weeks", "age"),
        ("21 I M 34", "age"),
        ("black male 34 red", "category"),
    ],
)
def test_a_doubtful_field_stays_empty(scene, words, field):
    assert scene.say("triage", f"tag 4830 {words}").kinds == {"triage": "question"}
    assert scene.patient("4830", field) is None


@pytest.mark.parametrize(
    ("text", "arrived"),
    [
        ("4821 arrived 1400", {"4821"}),
        ("4821 arrived by M12", {"4821"}),
        ("4823 and unit M12 arrived", {"4821", "4822", "4823"}),
        ("walkin 4823 D F 9", {"4823"}),
        ("arrived 4821, beds 2 4 6", {"4821"}),
    ],
)
def test_exactly_these_arrive(scene, text, arrived):
    scene.say("vcmc", text)
    assert {tag for tag, patient in scene.patients.items() if patient["status"] == "arrived"} == arrived


@pytest.mark.parametrize(
    "text",
    [
        "status: generator down",
        "use the back entrance",
        "I'm in a meeting but we lost power",
        "Surgeon out of office",
    ],
)
def test_a_hospitals_words_reach_base(scene, text):
    assert text in scene.say("vcmc", text)["base"]


def test_a_retriage_does_not_discard_a_waiting_second_patient(scene):
    scene.say("triage", "tag 4821 I F 20")
    scene.say("triage", "tag 4821 I")
    scene.say("triage", "2")
    assert scene.patient("4821-B", "sex") == "female"


def test_a_tag_from_a_closed_incident_is_a_new_patient_in_the_next(scene):
    scene.say("vcmc", "arrived M12")
    scene.say("medcomm", "void 4823; close; mci Pier")
    assert "medcomm" in scene.say("vcmc", "arrived 4821").kinds
    assert [p["origin"] for p in scene.json()["incidents"][1]["patients"]] == ["unmatched"]


def test_lines_for_a_drill_that_has_ended_are_asked_about(quiet):
    quiet.say("medcomm", "drill Pier")
    quiet.say("vcmc", "1 1 1")
    quiet.say("medcomm", "mci Hwy 101 victims trapped")
    assert quiet.say("vcmc", "9 9 9 drill").kinds["vcmc"] == "question"
    assert quiet.say("triage", "tag 4830 I M 34 drill").kinds == {"triage": "question"}
    assert [(i["level"], i["patients"]) for i in quiet.json()["incidents"]] == [(None, []), (None, [])]


@pytest.mark.parametrize(
    "text", ["mci Pier, drill, 20 patients", "mci Pier drill", "mci over", "mci is this real?"]
)
def test_a_doubtful_declaration_polls_nobody(quiet, text):
    assert quiet.say("medcomm", text).kinds == {"medcomm": "question"}


def test_undo_after_a_questioned_line_takes_back_that_line(scene):
    before = scene.json()
    scene.say("medcomm", "tag 4821 D F 20")
    assert "never recorded" in scene.say("medcomm", "undo")["medcomm"]
    assert scene.json() == before


def test_diverting_a_unit_asks_about_an_earlier_trip(scene):
    scene.wait(minutes=25)
    scene.say("medcomm", "send 4823 to VCMC unit M12")
    assert scene.say("medcomm", "divert M12 to CMH").kinds == {"medcomm": "question"}
