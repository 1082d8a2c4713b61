"""The plan's commands, as people put them when they have not read the examples."""

import pytest


@pytest.mark.parametrize(
    "line",
    [
        "count 2 dead 5 10 20",
        "count 5 immediate, 10 delayed, 20 walking wounded, 2 DOA",
        "triage count 5 10 20 2 fatalities",
    ],
)
def test_counts(scene, line):
    assert "5 Immediate, 10 Delayed, 20 Minor, 2 Deceased" in scene.say("triage", line)["triage"]


def test_empty_tarps(scene):
    assert "0 Immediate, 0 Delayed, 0 Minor" in scene.say("treatment", "tarps empty")["treatment"]


def requests(scene):
    return [request["text"] for request in scene.json()["incidents"][0]["requests"]]


@pytest.mark.parametrize("line", ["need 1 cancel", "need cancel request #1"])
def test_a_request_is_withdrawn_and_undo_asks_for_it_again(scene, line):
    scene.say("triage", "need 20 backboards")
    heard = scene.say("ic", line)
    assert all("withdrawn" in heard[who] for who in ("ic", "supply", "triage"))
    assert requests(scene) == []
    assert "Request 1 from Triage" in scene.say("ic", "undo")["supply"]
    assert requests(scene) == ["20 backboards"]


def test_a_hospital_cannot_withdraw_the_scenes_request(scene):
    scene.say("triage", "need 20 backboards")
    assert scene.say("cmh", "need 1 cancel").kinds == {"cmh": "refusal"}


def test_a_cancellation_in_words_orders_nothing(scene):
    assert "2 ambulances cancelled" in scene.say("ic", "need 2 ambulances cancelled")["medcomm"]
    assert requests(scene) == []


def test_every_large_order_is_reported_where_the_plan_asks(under):
    scene = under("icema")
    scene.say("medcomm", "mci Pass")
    told = [bool(scene.say("ic", f"need {count} ambulances")["duty"]) for count in (5, 1, 6)]
    assert told == [True, False, True]


@pytest.mark.parametrize(
    ("who", "line", "lifted"),
    [
        ("svh", "diversion off, CT is back up", True),
        ("base", "diversion off SVH scanner fixed", True),
        ("base", "diversion SVH off scanner fixed", True),
        ("svh", "diversion off when CT is back up", False),
        ("svh", "diversion off, CT back in 10", False),
        ("svh", "diversion off but CT is not working", False),
    ],
)
def test_a_reason_for_lifting_a_diversion(scene, who, line, lifted):
    scene.say("svh", "diversion on CT down")
    scene.say(who, line)
    assert (scene.json()["hospitals"]["SVH"]["diversion"] is None) == lifted


def test_control_is_asked_whose_diversion(scene):
    assert "diversion HOSPITAL on" in scene.say("medcomm", "diversion on")["medcomm"]


@pytest.mark.parametrize(("line", "agent"), [("decon chlorine", "chlorine"), ("decon needed", None)])
def test_the_agent_survives_the_question(scene, line, agent):
    scene.say("ic", line)
    scene.say("ic", "1")
    assert (scene.ledger.incidents[1].decon, scene.ledger.incidents[1].agent) == (True, agent)


def test_a_neighbour_added_by_name_alone_keeps_its_name(scene):
    assert "HENRY (Henry Mayo" in scene.say("base", "facility Henry Mayo")["base"]


def test_the_uninjured_are_signed_out_late_but_not_at_an_impossible_time(scene):
    scene.say("treatment", "blue Placeholder Alpha, 40, F")
    scene.wait(minutes=4)
    assert scene.say("treatment", "blue out 1 at 13:50").kinds == {"treatment": "refusal"}
    assert "left at 14:02" in scene.say("treatment", "blue 1 out at 14:02")["treatment"]
    assert "left at 14:03" in scene.say("treatment", "blue out 1 at 14:03")["treatment"]


@pytest.mark.parametrize(
    ("more", "warned"), [("and Placeholder Bravo, 8, F", True), ("mother of 4822", False)]
)
def test_a_second_uninjured_person_in_a_line_is_not_lost_in_silence(scene, more, warned):
    text = scene.say("treatment", f"blue Placeholder Alpha, 40, F {more}")["treatment"]
    assert ("only the first is listed" in text) == warned
