from datetime import timedelta

from adapters.exports.report import flow, hospitals
from adapters.exports.report.unresolved import unresolved
from bot.ledger.patients import Category
from tests.adapters.exports.story import STORY, play, rows


def test_everything_left_undone_is_listed(case):
    found = dict(unresolved(case))
    assert found["Not known to have left the scene"] == ["4827", "4828"]
    assert found["Arrival never confirmed"] == ["4822 (VCMC, M14)", "4823 (CHLA, M20)"]
    assert found["Counted, but not tagged"] == ["triage counted 11, and 8 were tagged"]
    assert found["At a hospital, unknown to the scene"] == ["9999 (LRHMC)"]
    assert found["Over their last bed figure"] == ["VCMC by 1 Immediate"]
    assert found["Still on diversion"] == ["LRHMC"]
    assert found["Unfilled requests"] == ["10 units O neg (no. 1)"]
    assert "SVH since 14:00" in found["Unanswered polls"]


def test_closing_does_not_hide_a_question_that_nobody_answered():
    closed = play(STORY + "14:40 duty: close\n14:40 duty: 1\n")
    assert closed.incident.closed_at
    assert "4830 (a line that was not recorded)" in dict(unresolved(closed))["Unanswered questions"]


def test_a_close_that_was_never_confirmed_is_listed_in_words():
    assert "whether to close" in dict(unresolved(play(STORY + "14:40 duty: close\n")))["Unanswered questions"]


def test_a_patient_at_a_treatment_site_has_arrived_there_and_still_needs_a_hospital():
    case = play(
        "14:00 medcomm: mci Rice Ave\n14:01 base: facility FAIR Fairgrounds field treatment site\n"
        "14:02 medcomm: tag 1001 D F 40 to FAIR unit M1; arrived 1001\n"
    )
    found = dict(unresolved(case))
    assert found["Still at a treatment site"] == ["1001 (FAIR, M1)"]
    assert "Arrival never confirmed" not in found


def test_the_immediate_are_cleared_when_the_last_of_them_leaves(case):
    cleared = flow.clearance(case, Category.IMMEDIATE)
    assert (case.clock(cleared.cleared_at), cleared.median_wait) == ("14:10", timedelta(minutes=4))


def test_a_category_with_anyone_still_on_scene_is_not_cleared(case):
    waiting = flow.clearance(case, Category.DELAYED)
    assert (waiting.waiting, waiting.cleared_at) == (1, None)


def test_the_chart_has_each_patient_in_one_place_at_a_time(case):
    times = [case.incident.opened_at + timedelta(minutes=minutes) for minutes in (0, 5, 12, 39)]
    assert flow.census(case, times) == {
        "on_scene": [0, 7, 3, 2],
        "en_route": [0, 0, 4, 1],
        "arrived": [0, 0, 0, 5],
        "stayed": [0, 1, 1, 2],
    }


def test_capacity_is_the_first_report_with_those_already_coming_or_else_the_plan():
    case = play(
        "14:00 medcomm: mci Rice Ave, 20 patients\n14:01 medcomm: tag 4821 I M 34 to VCMC unit M1\n"
        "14:03 vcmc: 1 2 3\n14:04 vcmc: walkin 2 minor\n14:05 vcmc: 0 0 0\n"
    )
    loads = {load.hospital: load for load in hospitals.loads(case)}
    assert list(loads["VCMC"].capacity.values()) == [2, 2, 3]
    assert (loads["VCMC"].percent, loads["VCMC"].walk_ins) == (43, 2)
    assert loads["SPH"].total_capacity == 9


def test_a_wait_runs_from_the_first_poll_of_a_silence():
    case = play("14:00 medcomm: mci Rice Ave\n14:00:30 vcmc: 1 2 3\n14:12:05 svh: 1 2 3\n")
    times = {row[0]: row[1:] for row in rows(case, hospitals.response_times(case))}
    assert times["VCMC"] == [2, 1, "30 s", "30 s", "30 s", "14:10"]
    assert times["SVH"] == [2, 1, "12 min 05 s", "12 min 05 s", "12 min 05 s", None]
    assert times["CMH"] == [2, 0, None, None, None, "14:00"]


def test_the_timeline_says_who_reported_a_status(case):
    assert ["14:22", "LRHMC on diversion: CT down", "LRHMC charge nurse"] in rows(case, flow.timeline(case))
