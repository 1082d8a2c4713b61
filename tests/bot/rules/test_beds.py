from datetime import timedelta

import pytest

from bot import rules


def reported(scene, code="VCMC"):
    return tuple(scene.beds(code, category)[0] for category in ("immediate", "delayed", "minor"))


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        *(
            (text, (2, 4, 7))
            for text in ("2/4/7", "2-4-7", "I2D4M7", "2\n4\n7", "VCMC here, 2 4 7", "update: 2 4 7")
        ),
        ("1O 2 O", (10, 2, 0)),
        ("no reds or yellows", (0, 0, 8)),
        ("we are full", (0, 0, 0)),
        ("10 4 2", (10, 4, 2)),
        ("D1 M9", (3, 1, 9)),
    ],
)
def test_reports_are_read(scene, text, figures):
    assert scene.say("vcmc", text).kinds["vcmc"] == "reply"
    assert reported(scene) == figures


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2",
            "2 4",
            "2 4 7 8",
            "247",
            "2-3 4 7",
            "2-3 red",
            "-1 4 7",
            "51 4 7",
            "2 4 201",
            "2 4 7?",
            "maybe 2 4 7",
        ),
        *(
            "2 4 7 in 10 min",
            "2 red 4 yelow",
            "2 red 4 purple",
            "we can't take 2 red",
            "just got 2 reds",
            "2 reds here",
        ),
    ],
)
def test_doubtful_reports_are_asked_about(scene, text):
    assert scene.say("vcmc", text).kinds["vcmc"] == "question"
    assert reported(scene) == (3, 6, 8)


@pytest.mark.parametrize(
    "text",
    [
        "not full yet",
        "give us 5 min",
        "nothing to report",
        "is the ED full",
        "full trauma team ready",
        "SVH 2 4 7",
    ],
)
def test_other_words_go_to_base(scene, text):
    assert text in scene.say("vcmc", text)["base"]
    assert reported(scene) == (3, 6, 8)


@pytest.mark.parametrize("remark", ["only one OR open", "ER is down", "no CT", "the ED is open"])
def test_a_remark_after_a_report_is_kept(scene, remark):
    assert remark in scene.say("vcmc", f"2 4 7 - {remark}")["base"]
    assert reported(scene) == (2, 4, 7)


def test_a_unit_is_never_a_number_of_minor_beds(scene):
    scene.say("medcomm", "tag 5001 D F 25 to VCMC unit M12")
    for text in ("M12", "M12 not here", "M12 here"):
        scene.say("vcmc", text)
    assert reported(scene) == (3, 6, 8)
    assert scene.patient("5001", "status") == "arrived"


@pytest.mark.parametrize(("seconds", "used"), [(29, 1), (30, 0)])
def test_a_report_that_crosses_a_notice_still_counts_the_patient(scene, seconds, used):
    scene.say("medcomm", "tag 5001 I M 30 to VCMC")
    scene.wait(seconds=seconds)
    scene.say("vcmc", "2 4 6")
    assert scene.beds("VCMC") == (2, used, 0, 2 - used)


def test_a_failed_notice_is_reported_and_counts_against_the_next_figure(scene):
    [notice] = scene.say("medcomm", "tag 5001 I M 30 to VCMC").of("notice")
    heard = scene.keep(rules.on_undelivered(scene.ledger, scene.region, notice, scene.now))
    assert heard.kinds == {"medcomm": "alert", "base": "alert"}
    assert heard["base"].startswith("VCMC has NOT been told about 5001: phone them")
    scene.wait(minutes=1)
    scene.say("vcmc", "2 4 6")
    assert scene.beds("VCMC") == (2, 1, 0, 1)


def test_a_divert_frees_a_bed_only_on_the_current_snapshot(scene):
    scene.say("medcomm", "tag 5001 I M 30 to VCMC")
    scene.wait(minutes=1)
    scene.say("vcmc", "1 4 6")
    scene.say("medcomm", "divert 5001 to CMH")
    assert (scene.beds("VCMC"), scene.beds("CMH")) == ((1, 0, 0, 1), (3, 1, 0, 2))
    scene.say("medcomm", "undo")
    assert (scene.beds("VCMC"), scene.beds("CMH")) == ((1, 0, 0, 1), (3, 0, 0, 3))


def test_same_repeats_what_is_left_and_never_below_zero(scene):
    scene.say("vcmc", "0 4 6")
    scene.say("medcomm", "tag 5001 I M 30 to VCMC; tag 5002 D M 30 to VCMC")
    scene.say("vcmc", "same")
    assert (scene.beds("VCMC"), scene.beds("VCMC", "delayed")) == ((0, 0, 0, 0), (3, 0, 0, 3))


def test_base_is_alerted_once_each_time_a_figure_goes_below_zero(scene):
    scene.say("vcmc", "0 4 6")
    lines = (
        "tag 5001 I M 30 to VCMC",
        "tag 5002 I M 31 to VCMC",
        "void 5001 5002",
        "tag 5003 I M 32 to VCMC",
    )
    assert ["base" in scene.say("medcomm", line).kinds for line in lines] == [True, False, False, True]


def test_medcomm_hears_when_immediate_beds_run_out_or_come_back(scene):
    told = ["medcomm" in scene.say("vcmc", text).kinds for text in ("2 0 0", "0 1 1", "0 2 2", "1 2 2")]
    assert told == [False, True, False, True]


def test_an_old_report_never_replaces_a_newer_one(scene):
    scene.wait(minutes=1)
    scene.say("vcmc", "1 1 1")
    heard = scene.say("vcmc", "9 9 9", sent_at=scene.now - timedelta(seconds=20))
    assert reported(scene) == (1, 1, 1)
    assert "came late" in heard["vcmc"]


def test_zero_is_asked_about_while_another_question_is_open(scene):
    scene.say("medcomm", "tag 5001 D M 30 to VCMC unit M1 eta 1")
    scene.wait(minutes=11)
    assert scene.say("vcmc", "none").kinds == {"vcmc": "question"}
    scene.say("vcmc", "3")
    assert reported(scene) == (0, 0, 0)


def test_the_plans_figure_follows_the_level_and_is_not_for_medical_incidents(quiet):
    quiet.say("medcomm", "mci School, medical")
    assert quiet.beds("SVH") == (None, 0, 0, None)
    quiet.say("medcomm", "mci Freeway")
    quiet.say("medcomm", "2")
    assert quiet.beds("SVH") == (0, 0, 0, 0)
    quiet.say("ic", "use Freeway; level 2")
    assert quiet.beds("SVH") == (3, 0, 0, 3)


def test_figures_start_afresh_only_when_no_other_incident_is_open(scene):
    scene.say("base", "mci Harbor")
    scene.say("base", "2")
    assert scene.json()["hospitals"]["VCMC"]["source"] == "report"
    scene.say("base", "close Harbor; close Rice Ave; mci Pier")
    assert scene.json()["hospitals"]["VCMC"]["source"] == "plan"


def test_mutual_aid_is_polled_once_a_patient_is_sent_there(scene):
    heard = scene.say("medcomm", "tag 5001 I F 6 to CHLA")
    assert [m.kind for m in heard if m.to == "chla"] == ["notice", "poll"]


def test_diverting_back_takes_a_bed_from_the_current_figure(scene):
    scene.say("medcomm", "tag 5001 I M 30 to VCMC")
    scene.wait(minutes=1)
    scene.say("vcmc", "1 4 6")
    scene.say("medcomm", "divert 5001 to CMH")
    scene.say("medcomm", "divert 5001 to VCMC")
    assert scene.beds("VCMC") == (1, 1, 0, 0)


def test_the_walking_wounded_are_minor(scene):
    scene.say("vcmc", "2 immed / 4 delayed / 9 walking wounded")
    assert scene.beds("VCMC", "minor") == (9, 0, 0, 9)


def test_the_beds_of_a_hospital_on_diversion_are_marked(scene):
    scene.say("svh", "diversion on CT down")
    marked = [row for row in scene.say("medcomm", "beds")["medcomm"].splitlines() if "DIVERSION" in row]
    assert marked == ["SVH 3/6/8 (0 min) DIVERSION"]
