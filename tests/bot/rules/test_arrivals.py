import pytest


@pytest.fixture
def scene(scene):
    scene.say("medcomm", "tag 4821 I M 34 to VCMC unit M12; tag 4822 D F 60 to VCMC unit M12")
    return scene


def arrived(scene):
    return {tag for tag, patient in scene.patients.items() if patient["status"] == "arrived"}


@pytest.mark.parametrize(
    "text",
    [
        "4821",
        "tag 4821 is here",
        "patient 4821 just got here",
        "4821 arrived, 4822 not yet",
        "4821 arrived 5 min ago",
    ],
)
def test_an_arrival_is_confirmed(scene, text):
    scene.say("vcmc", text)
    assert arrived(scene) == {"4821"}


@pytest.mark.parametrize(
    "text",
    [
        *("4821 not here yet", "4821?", "has 4821 arrived", "4821 hasn't arrived", "4821 will be here soon"),
        *(
            "4821 here, I think",
            "copy 4821",
            "received 4821",
            "arrived 4821?",
            "4821 arrived at CMH",
            "4 8 2 1",
        ),
    ],
)
def test_a_question_a_denial_or_an_acknowledgement_confirms_nothing(scene, text):
    assert "vcmc" in scene.say("vcmc", text).kinds
    assert arrived(scene) == set()


def test_a_unit_confirms_only_its_latest_trip(scene):
    scene.wait(minutes=25)
    scene.say("medcomm", "tag 4823 M F 20 to VCMC unit M12")
    assert "4821" in scene.say("vcmc", "arrived M12")["vcmc"]
    assert arrived(scene) == {"4823"}


def test_arriving_elsewhere_moves_the_bed_and_alerts(scene):
    heard = scene.say("cmh", "arrived 4821")
    assert heard.kinds == {"cmh": "reply", "medcomm": "alert", "base": "alert", "vcmc": "alert"}
    assert (scene.beds("VCMC"), scene.beds("CMH")) == ((3, 0, 0, 3), (3, 1, 0, 2))


def test_a_close_tag_is_suggested_and_merged_only_on_request(scene):
    assert "fix 4812 tag 4821" in scene.say("vcmc", "arrived 4812")["vcmc"]
    assert scene.patient("4812", "origin") == "unmatched"
    assert scene.patient("4821", "status") == "en_route"
    scene.say("vcmc", "fix 4812 tag 4821")
    assert set(scene.patients) == {"4821", "4822"}
    assert scene.patient("4821", "status", "age") == ("arrived", 34)


def test_an_unmatched_arrival_is_a_walk_in_until_it_is_matched(scene):
    scene.say("cmh", "arrived 7777 D F 40")
    assert scene.beds("CMH", "delayed") == (6, 0, 1, 5)
    scene.say("medcomm", "tag 7777 D F 40 to CMH unit M3")
    assert scene.beds("CMH", "delayed") == (6, 1, 0, 5)


def test_two_hospitals_with_one_tag_lose_neither_patient(scene):
    scene.say("vcmc", "4821 here")
    assert scene.say("cmh", "4821 here").kinds == {"cmh": "question", "medcomm": "alert"}
    scene.say("cmh", "2")
    assert (scene.patient("4821", "hospital"), scene.patient("4821-B", "hospital")) == ("VCMC", "CMH")


@pytest.mark.parametrize(
    ("text", "categories"),
    [
        ("walkin 40 F delayed", ["delayed"]),
        ("walk-in 2 greens", ["minor", "minor"]),
        ("walkin 1 delayed 2 minor", ["delayed", "minor", "minor"]),
        ("we have 2 walk-ins, minor", ["minor", "minor"]),
        ("walkin 40 minor", []),
        ("3 walk-ins expected", []),
    ],
)
def test_walk_ins(scene, text, categories):
    scene.say("svh", text)
    assert [p["category"] for p in scene.patients.values() if p["origin"] == "walk_in"] == categories


@pytest.mark.parametrize(("hours", "taken"), [(71, True), (73, False)])
def test_arrivals_are_taken_for_three_days_after_the_close(scene, hours, taken):
    scene.say("duty", "close")
    scene.say("duty", "1")
    scene.wait(hours=hours)
    scene.say("vcmc", "arrived 4821; walkin M F 20")
    assert arrived(scene) == ({"4821", "W1"} if taken else set())
