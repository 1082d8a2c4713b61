from collections import Counter
from dataclasses import replace
from datetime import timedelta

from bot.region.model import Timers
from tests.scene import Scene, example_region


def test_silence_is_chased_once_a_spell(quiet):
    quiet.say("medcomm", "mci Pier")
    heard = quiet.wait(minutes=29)
    assert Counter(m.kind for m in heard if m.to == "svh") == {"poll": 3, "alert": 1}
    assert [m.route[0].channel for m in heard.of("alert") if m.to == "svh"] == ["voice"]
    assert len([m for m in heard.of("alert") if m.to == "base"]) == 1
    quiet.say("svh", "1 2 3")
    assert "from SVH." in quiet.wait(minutes=15).of("alert")["base"]


def test_after_downtime_each_timer_fires_once(quiet):
    quiet.say("medcomm", "mci Pier")
    quiet.now += timedelta(hours=3)
    heard = quiet.tick()
    assert max(Counter((m.to, m.kind) for m in heard).values()) == 1
    assert heard.of("poll")["svh"]
    assert not quiet.tick()


def test_a_summary_comes_only_when_something_has_changed(scene):
    assert "duty" in scene.wait(minutes=10).of("summary").kinds
    assert not scene.wait(minutes=15).of("summary")
    scene.say("triage", "tag 5001 D F 20")
    summaries = scene.wait(minutes=5).of("summary")
    assert "5001" in summaries["base"]
    assert "5001" in summaries["medcomm"]


def test_a_summary_has_a_table_for_chat(scene):
    scene.say("medcomm", "tag 5001 I F 20 to VCMC unit M1")
    [summary] = [m for m in scene.wait(minutes=10) if m.to == "ops"]
    assert ["Immediate", "0", "1", "0", "1"] in [row.split() for row in summary.sheet.table.split("\n")]


def test_an_overdue_patient_is_chased_once_and_the_hospital_answers_by_number(scene):
    scene.say("medcomm", "tag 5001 D F 20 to VCMC unit M1")
    assert "5001" not in scene.wait(minutes=29).of("alert")["medcomm"]
    heard = scene.wait(minutes=1).of("alert")
    assert "5001" in heard["medcomm"]
    assert "1 arrived" in heard["vcmc"]
    assert "5001" not in scene.wait(minutes=60).of("alert")["medcomm"]
    scene.say("vcmc", "1")
    assert scene.patient("5001", "status") == "arrived"


def test_immediate_patients_left_on_scene_share_one_alert(scene):
    scene.say("triage", "tag 5001 I F 20; tag 5003 D F 20")
    scene.wait(seconds=20)
    scene.say("medcomm", "tag 5002 I F 20 to VCMC; tag 5004 I F 20 to VCMC unit M1")
    alerts = [m for m in scene.wait(minutes=14).of("alert") if "on scene" in m.text]
    assert [(m.to, m.text[-11:]) for m in alerts] == [
        ("medcomm", "5001, 5002."),
        ("transport", "5001, 5002."),
    ]


def test_an_old_figure_shows_as_stale(scene):
    scene.wait(minutes=15)
    assert "stale" not in scene.say("base", "beds")["base"]
    scene.wait(minutes=1)
    assert "VCMC 3/6/8 (16 min, stale)" in scene.say("base", "beds")["base"]


def test_the_region_can_change_a_timer():
    scene = Scene(replace(example_region(), timers=Timers(remind=timedelta(minutes=1))))
    scene.say("medcomm", "mci Pier")
    assert scene.wait(minutes=1).kinds["svh"] == "poll"


def test_an_immediate_patient_with_an_eta_and_no_departure_is_chased_both_ways(scene):
    scene.say("medcomm", "tag 5001 I F 20 to VCMC eta 5")
    alerts = scene.wait(minutes=15).of("alert")["medcomm"]
    assert "still on scene" in alerts
    assert "Overdue: 5001" in alerts
