from dataclasses import replace

import pytest

from tests.scene import Scene, example_region


@pytest.fixture
def at_cmh(scene):
    scene.say("medcomm", "tag 1001 D F 40 to CMH unit M3")
    scene.say("cmh", "1001 here")
    return scene


def diversion(scene, code):
    return scene.json()["hospitals"][code]["diversion"]


@pytest.mark.parametrize(
    ("who", "line"),
    [
        ("svh", "diversion on CT down"),
        ("svh", "Diversion ON: CT down."),
        ("svh", "diversion on due to CT down"),
        ("base", "diversion SVH on CT down"),
        ("base", "diversion on Simi Valley, CT down"),
    ],
)
def test_diversion_lines(scene, who, line):
    assert "CT down" in scene.say(who, line)["medcomm"]
    assert diversion(scene, "SVH")["reason"] == "CT down"
    assert "on diversion (CT down)" in scene.say("medcomm", "tag 1001 D F 40 to SVH")["medcomm"]


def test_a_hospital_cannot_close_another(scene):
    assert scene.say("cmh", "diversion SVH on").kinds["cmh"] == "refusal"
    assert diversion(scene, "SVH") is diversion(scene, "CMH") is None


def test_a_diversion_is_queried_until_lifted_and_renewal_is_quiet(scene):
    scene.say("svh", "diversion on CT down")
    assert "Still so?" not in scene.wait(minutes=29)["svh"]
    assert scene.say("svh", "diversion on").kinds == {"svh": "reply"}
    assert "Still so?" not in scene.wait(minutes=29)["svh"]
    assert "(CT down) since 14:00, set by SVH charge nurse. Still so?" in scene.wait(minutes=1)["svh"]
    scene.say("svh", "diversion off")
    assert "Still so?" not in scene.wait(minutes=60)["svh"]


def test_a_drills_diversion_does_not_close_a_real_hospital(quiet):
    quiet.say("duty", "drill Harbor")
    quiet.say("svh", "diversion on flood")
    quiet.say("medcomm", "mci Rice Ave")
    assert diversion(quiet, "SVH") is None


@pytest.mark.parametrize(
    ("answer", "repeats"),
    [
        (("crew", "ack"), 2),
        (("base", "ack"), 0),
        (("base", "divert 1001 to CMH"), 0),
        (("svh", "diversion off"), 0),
    ],
)
def test_an_alarm_repeats_until_it_is_acknowledged_or_moot(scene, answer, repeats):
    scene.say("medcomm", "tag 1001 D F 40 to SVH unit M1")
    scene.say("svh", "diversion on flood")
    scene.say(*answer)
    assert scene.wait(minutes=25)["medcomm"].count("Again:") == repeats
    assert ("Not acknowledged" in scene.say("ic", "missing")["ic"]) == bool(repeats)


@pytest.mark.parametrize(("chosen", "repeats"), [((), 0), (("over_capacity",), 2)])
def test_a_core_alert_repeats_only_if_the_region_asks(chosen, repeats):
    region = example_region()
    scene = Scene(replace(region, repeat_until_ack=region.repeat_until_ack + chosen)).opened()
    scene.say("svh", "0 0 0")
    scene.wait(minutes=1)
    scene.say("medcomm", "tag 1001 D F 40 to SVH unit M1")
    assert scene.wait(minutes=20)["base"].count("Again:") == repeats


def test_ack_does_not_swallow_a_bed_report_or_confirm_an_arrival(scene):
    scene.say("medcomm", "tag 1001 D F 40 to SVH unit M1")
    scene.say("svh", "ack 1001")
    scene.say("svh", "ack 1 2 3")
    assert scene.patient("1001", "status") == "en_route"
    assert scene.beds("SVH")[0] == 1


def test_every_notice_warns_while_decon_is_on(scene):
    scene.say("ic", "decon on")
    assert "DECON" in scene.say("medcomm", "tag 1001 D F 40 to SVH")["svh"]
    assert "DECON" in scene.say("medcomm", "depart 1001 unit M1")["svh"]
    assert scene.say("ic", "decon off when the tent is down").kinds == {"ic": "question"}
    scene.say("ic", "decon off")
    assert "DECON" not in scene.say("medcomm", "tag 1002 D F 40 to SVH")["svh"]


@pytest.mark.parametrize(
    ("words", "outcome"),
    [
        ("admitted to ICU", "admitted"),
        ("to OR", "surgery"),
        ("was discharged", "discharged"),
        ("died", "died"),
        ("not admitted", None),
        ("surgery pending", None),
    ],
)
def test_outcomes(at_cmh, words, outcome):
    at_cmh.say("cmh", f"dispo 1001 {words}")
    assert at_cmh.patient("1001", "outcome") == outcome


def test_a_death_in_hospital_is_not_shown_to_reunification(at_cmh):
    assert at_cmh.say("cmh", "dispo 1001 died").kinds == {"cmh": "reply"}
    assert "Died" in at_cmh.say("duty", "where 1001")["duty"]
    assert "died" not in at_cmh.say("family", "where 1001; status")["family"].lower()


@pytest.mark.parametrize("line", ["dispo 1001 admitted", "transfer 1001 to VCMC", "depart 1001"])
def test_another_hospital_can_do_nothing_with_the_patient(at_cmh, line):
    before = at_cmh.json()
    assert at_cmh.say("svh", line).kinds["svh"] == "refusal"
    assert at_cmh.json() == before


def test_a_transfer_moves_the_bed_and_is_not_a_patient_on_scene(at_cmh):
    heard = at_cmh.say("cmh", "transfer 1001 to Los Robles urgent, C5 fracture, left leg")
    assert "C5 fracture, left leg" in heard["lrhmc"]
    assert (at_cmh.beds("CMH", "delayed")[1], at_cmh.beds("LRHMC", "delayed")[1]) == (0, 1)
    assert "on scene" not in at_cmh.say("ic", "status")["ic"]
    assert at_cmh.say("ic", "clear")[0].kind == "reply"
    assert "1001" in at_cmh.say("ic", "close").of("question")["ic"]


@pytest.mark.parametrize(
    ("lines", "minutes", "missed"),
    [
        ("emergent", 10, "no departure reported 10 min after the request"),
        ("urgent", 30, "no ambulance reported 30 min after the request"),
        ("urgent; transfer 1001 ambulance here", 20, "no departure reported 20 min after the ambulance came"),
        ("urgent; transfer 1001 unit M4 is here", 20, "20 min after the ambulance came"),
        ("", 30, "no departure reported 30 min"),
    ],
)
def test_transfer_clocks(at_cmh, lines, minutes, missed):
    at_cmh.say("cmh", f"transfer 1001 to VCMC {lines}")
    assert missed not in at_cmh.wait(minutes=minutes - 1)["cmh"]
    heard = at_cmh.wait(minutes=1)
    assert missed in heard["cmh"]
    assert missed in heard["base"]
    at_cmh.say("cmh", "depart 1001 unit M4")
    assert missed not in at_cmh.wait(minutes=20)["cmh"]


def test_a_continuation_keeps_its_crew_and_is_chased_like_any_trip(at_cmh):
    at_cmh.say("cmh", "transfer 1001 to VCMC continuation")
    assert at_cmh.patient("1001", "status", "unit") == ("en_route", "M3")
    assert "overdue" in at_cmh.wait(minutes=30)["vcmc"]


def test_a_cancelled_transfer_restores_the_first_trip(at_cmh):
    at_cmh.say("cmh", "transfer 1001 to VCMC emergent")
    assert "NOT coming" in at_cmh.say("cmh", "transfer 1001 cancel")["vcmc"]
    assert at_cmh.patient("1001", "status", "hospital", "unit") == ("arrived", "CMH", "M3")
    assert "transfer" not in at_cmh.wait(minutes=15).of("alert")["cmh"]


def test_a_near_miss_for_the_receiving_hospital_is_asked_about(at_cmh):
    assert at_cmh.say("cmh", "transfer 1001 to VCMD emergent").kinds == {"cmh": "question"}
    assert "Emergent transfer" in at_cmh.say("cmh", "1")["vcmc"]


def test_a_treatment_site_holds_a_patient_until_a_hospital_is_found(scene):
    scene.say("base", "facility FAIR Fairgrounds field treatment site")
    scene.say("medcomm", "tag 1001 D F 40 to FAIR unit M1; arrived 1001")
    assert "Held at a treatment site: 1001" in scene.say("base", "missing")["base"]
    assert scene.say("ic", "close").kinds == {"ic": "question"}
    assert "from FAIR" in scene.say("base", "send 1001 to CMH unit M2")["cmh"]
    scene.say("cmh", "arrived M2")
    assert scene.say("duty", "close")[0].kind == "reply"


def test_a_distant_hospital_is_an_end_of_the_road(scene):
    assert "Santa Barbara County" in scene.say("base", "facility SBCH Santa Barbara Cottage")["base"]
    scene.say("medcomm", "tag 1001 D F 40 to SBCH unit M1; arrived 1001")
    assert scene.say("duty", "close")[0].kind == "reply"


def test_a_surge_draws_in_the_hospitals_that_can_help(scene):
    assert scene.say("base", "surge flood").kinds == {"base": "refusal"}
    assert scene.say("base", "surge peds").kinds["chla"] == "poll"
    scene.say("base", "surge off")
    assert scene.json()["incidents"][0]["surges"] == []
