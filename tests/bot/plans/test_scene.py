import pytest

from bot.language.census import read_census
from bot.language.tokens import Cursor
from bot.language.wants import read_want


def incident(scene):
    return scene.json()["incidents"][0]


@pytest.mark.parametrize(
    "text",
    [
        "5 10 20 2 dead",
        "5/10/20, dead 2",
        "5 red 10 yellow 20 green 2 black",
        "reds 5, yellows 10, greens 20, 2 deceased",
        "I5 D10 M20 2 dead",
        "5I 1OD 20M dead: 2",
        "five immediate, ten delayed, twenty minor and two dead",
        "5 10 20 2 dead, total 37",
    ],
)
def test_counts_read_alike(text):
    census = read_census(text)
    assert census.figures == {"immediate": 5, "delayed": 10, "minor": 20, "deceased": 2}
    assert not census.unread


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("37", "refusal"),
        ("5 10", "refusal"),
        ("5 red 6 red", "refusal"),
        ("5 10 20 dead", "refusal"),
        ("5 10 20 2", "question"),
        ("5 10 20 more", "question"),
        ("5 10 20 total 40", "question"),
        ("4821 red", "question"),
    ],
)
def test_a_doubtful_count_changes_nothing(scene, text, kind):
    assert scene.say("triage", f"count {text}").kinds == {"triage": kind}
    assert not incident(scene)["counts"]


def test_a_count_is_a_snapshot_and_the_summary_shows_the_gap(scene):
    scene.say("triage", "count 5 10 20; count red 4; tag 1001 I F 30")
    scene.say("vcmc", "walkin 3 minor")
    assert "34 in all, 33 not yet tagged" in scene.wait(minutes=10).of("summary")["ic"]


@pytest.mark.parametrize(
    ("text", "stays"),
    [
        ("M12 als AMR", [("M12", "als", "AMR")]),
        ("medic 12 Gold Coast ALS", [("M12", "als", "Gold Coast")]),
        ("als M1 M2 bls B1", [("M1", "als", None), ("M2", "als", None), ("B1", "bls", None)]),
        ("M1 als Station 5, B7 bls", [("M1", "als", "Station 5"), ("B7", "bls", None)]),
        ("bus 1", [("BUS1", "bus", None)]),
        ("AIR8 air", [("AIR8", "air", None)]),
        ("M12", [("M12", None, None)]),
        ("at the church", []),
        ("3 ambulances", []),
        ("M12 eta 10", []),
        ("M12 als at 15:30", []),
    ],
)
def test_staging_lines(scene, text, stays):
    heard = scene.say("staging", f"stage {text}")
    assert [(s["unit"], s["kind"], s["agency"]) for s in incident(scene)["staging"]] == stays
    assert heard.kinds == {"staging": "reply" if stays else "refusal"}


def test_departure_times_a_unit_out_and_it_may_return(scene):
    scene.say("staging", "stage M12 als AMR")
    scene.say("medcomm", "tag 1001 I M 34 to VCMC")
    assert incident(scene)["staging"][0]["out"] is None
    scene.wait(minutes=3)
    scene.say("transport", "depart 1001 unit M12")
    scene.wait(minutes=20)
    scene.say("staging", "stage M12")
    scene.say("medcomm", "tag 1002 D F 50 to VCMC unit M12 at 14:03")
    log = [(s["agency"], s["in"][11:16], s["out"] and s["out"][11:16]) for s in incident(scene)["staging"]]
    assert log == [("AMR", "14:00", "14:03"), ("AMR", "14:23", None)]


@pytest.mark.parametrize("text", ["M99", "M12 at 13:30", "M12 to the north gate"])
def test_unstage_refuses_what_cannot_be(scene, text):
    scene.say("staging", "stage M12 als")
    assert scene.say("staging", f"unstage {text}").kinds == {"staging": "refusal"}
    assert incident(scene)["staging"][0]["out"] is None


def test_staging_warns_once_until_it_has_refilled(under):
    scene = under("san-diego")
    scene.say("ic", "mci Trolley")
    assert not scene.say("staging", "stage M1 M2 M3 als, B1 B2 bls")["transport"]
    assert "2 ALS and 2 BLS" in scene.say("staging", "unstage M1")["transport"]
    assert not scene.say("staging", "unstage M2")["transport"]
    scene.say("staging", "stage M1 M2")
    assert "2 ALS" in scene.say("transport", "unstage M3").of("alert")["transport"]


def test_an_idle_ambulance_is_reported_once_if_someone_waits(under):
    scene = under("san-diego")
    scene.say("ic", "mci Trolley; stage M1 als; tag 1001 D")
    assert scene.wait(minutes=40).of("alert")["transport"].count("In staging over 10 min") == 1


def test_a_sixteenth_passenger_is_recorded_with_a_warning(under):
    scene = under("icema")
    scene.say("ic", "mci Pass; stage T7 bus")
    replies = [scene.say("medcomm", f"tag {n} M F 30 to CMH unit T7")["medcomm"] for n in range(1001, 1017)]
    assert ["limit is 15" in reply for reply in replies] == [False] * 15 + [True]
    assert len(scene.patients) == 16


def test_a_declined_bus_load_alerts_transport_and_marks_each_read_back(under):
    scene = under("san-diego")
    scene.say("ic", "mci Trolley")
    assert set(scene.say("transport", "load BUS1").of("alert").kinds) == {"base", "ic"}
    assert scene.say("triage", "load BUS1 approved").kinds == {"triage": "refusal"}
    assert "declined" in scene.say("base", "2").of("alert")["transport"]
    assert "declined" in scene.say("transport", "tag 1001 green to CMH unit BUS1")["transport"]


def test_the_ready_list_puts_the_sickest_first_and_drops_those_who_left(scene):
    scene.say("treatment", "tag 1001 D F 30; tag 1002 I F 30; tag 1003 D F 30; ready 1001 1003; ready 1002")
    assert scene.say("treatment", "ready 1002").kinds == {"treatment": "reply"}
    scene.say("medcomm", "send 1003 to CMH unit M1")
    assert scene.say("transport", "ready")["transport"] == "Ready to load: 1002 Immediate, 1001 Delayed."


def test_a_release_frees_the_bed_and_tells_the_hospital(scene):
    scene.say("medcomm", "tag 1001 M F 30 to CMH")
    assert "NOT coming" in scene.say("treatment", "release 1001 ama")["cmh"]
    assert scene.patient("1001", "status", "hospital") == ("released", None)
    assert scene.beds("CMH", "minor") == (8, 0, 0, 8)
    assert scene.say("ic", "close")[0].kind == "reply"


@pytest.mark.parametrize(
    ("patient", "line", "kind"),
    [
        ("I F 30", "release 1001", "question"),
        ("M F 30 to CMH unit M1", "release 1001", "question"),
        ("M F 30", "release 1001 to CMH", "question"),
        ("deceased F 30", "release 1001", "refusal"),
        ("M F 30 to CMH unit M1", "release M1", "refusal"),
    ],
)
def test_a_release_that_could_lose_a_patient_is_not_taken_at_once(scene, patient, line, kind):
    scene.say("medcomm", f"tag 1001 {patient}")
    assert scene.say("treatment", line).kinds == {"treatment": kind}
    assert scene.patient("1001", "status") != "released"


@pytest.mark.parametrize(
    ("text", "ambulances"),
    [
        ("5 ambulances", 5),
        ("five more ambulances now", 5),
        ("3 ALS and 2 BLS", 5),
        ("an ambulance", 1),
        ("5 ALS bags", 0),
        ("10 units O neg", 0),
    ],
)
def test_ambulances_are_counted_in_a_request(text, ambulances):
    assert read_want(Cursor(text)).ambulances == ambulances


def test_a_request_is_numbered_once_and_filled_once(scene):
    assert set(scene.say("treatment", "need 20 backboards").kinds) == {"treatment", "supply", "ic"}
    assert scene.say("treatment", "need 20 backboards").kinds == {"treatment": "reply"}
    assert scene.say("supply", "fill 2").kinds == {"supply": "refusal"}
    assert scene.say("supply", "fill 1 can't find any").kinds == {"supply": "question"}
    assert "on engine 4" in scene.say("supply", "fill 1 on engine 4")["treatment"]
    assert scene.say("ic", "fill 1").kinds == {"ic": "reply"}


def test_a_hospital_sees_and_fills_only_its_own_requests(scene):
    scene.say("cmh", "need 2 ventilators")
    assert "ventilators" not in scene.say("svh", "needs; fill 1")["svh"]
    assert "ventilators" in scene.say("cmh", "needs")["cmh"]


@pytest.mark.parametrize(
    "text",
    [
        "need help",
        "need an ETA on the next one",
        "need 5 minutes",
        "ready for more",
        "transfer center is closed",
        "surge plan activated",
        "dispo is slow tonight",
        "fill me in",
        "card reader is down",
        "diversion off in 10 min",
        "ack but the OR is full",
    ],
)
def test_a_hospitals_sentence_reaches_base(scene, text):
    before = scene.json()
    assert text in scene.say("vcmc", text)["base"]
    assert scene.json() == before


def test_a_crews_call_for_help_reaches_people(scene):
    assert "need help" in scene.say("crew", "need help")["medcomm"]
    assert not incident(scene)["requests"]


@pytest.mark.parametrize("text", ["need 5 ambulances", "ready 1001", "stage M1 als", "count 1 2 3", "ack"])
def test_talk_in_a_room_does_nothing(scene, text):
    assert not scene.say("duty in ops", text)


@pytest.mark.parametrize(
    ("who", "line", "hears"),
    [
        ("triage", "count 1 2 3", None),
        ("treatment", "tarps 1 2 3", None),
        ("staging", "stage M2 bls", None),
        ("staging", "unstage M1", None),
        ("medcomm", "send 1001 to VCMC unit M1", "vcmc"),
        ("treatment", "ready 1001", "transport"),
        ("treatment", "release 1001", None),
        ("treatment", "need 20 backboards", "supply"),
        ("duty", "fill 1", "cmh"),
        ("ic", "decon on", "svh"),
        ("ic", "base LRHMC", "lrhmc"),
        ("ic", "surge burn", "base"),
        ("ic", "role medcomm to triage", "medcomm"),
        ("ic", "log wind has turned", None),
        ("svh", "diversion on flood", "medcomm"),
        ("cmh", "dispo 1002 admitted", None),
        ("cmh", "transfer 1002 to VCMC urgent", "vcmc"),
    ],
)
def test_each_change_can_be_undone_and_routine_messages_fit_one_sms(scene, who, line, hears):
    scene.say("medcomm", "stage M1 als; tag 1001 D F 30; tag 1002 D F 40 to CMH unit M3")
    scene.say("cmh", "arrived 1002; need 2 ventilators")
    state = scene.ledger.incidents[1]

    def snapshot():
        return scene.json(), repr((state.scene.log, state.scene.ready, state.posts, state.hospitals))

    before = snapshot()
    heard = scene.say(who, line)
    assert snapshot() != before
    assert all(len(message.text) <= 160 for message in heard if "You now hold" not in message.text)
    heard = scene.say(who, "undo")
    assert snapshot() == before
    assert hears is None or heard[hears]
