from dataclasses import replace
from random import Random

import pytest

from adapters.exports.forms import fill_forms
from adapters.exports.forms.records import patient_records
from bot.ledger.beds import Beds
from tests.adapters.exports.story import PRIVATE, STORY, form, play, rows

OPENING = "14:00 medcomm: mci Rice Ave, 20 patients\n"


def only(case, key, subject=""):
    return rows(case, form(case, key, subject).tables[0])


def test_the_transportation_log_holds_first_trips_in_order_with_their_agency(case):
    assert only(case, "transportation") == [
        ["0042", 34, "M", "AMR", "M12", "immediate", "VCMC", "14:06", "14:16"],
        ["4822", 60, "F", "Gold Coast", "M14", "immediate", "VCMC", "14:10", None],
        ["4823", "8mo", "F", None, "M15", "delayed", "SJRMC", "14:11", "14:18"],
        ["4826", 80, "F", None, "M16", "expectant", "LRHMC", "14:11", "14:21"],
    ]


def test_a_partial_bed_report_has_a_line_with_only_its_own_category(case):
    vcmc = form(case, "beds_in").tables[0].sections[0]
    assert rows(case, vcmc) == [
        ["Plan", "", 3, 0, 6, 0, 8, 0, 0],
        ["14:00", "VCMC charge nurse", 1, 1, 2, 0, 3, 0, 0],
        ["14:08", "VCMC charge nurse", 0, 1, None, None, None, None, 0],
    ]


def test_a_distant_hospital_is_on_the_other_worksheet_and_its_silence_is_not_zero(case):
    assert only(case, "beds_out") == [["No figure", "", None, 0, None, 1, None, 0, 0]]


def test_the_reconciliation_explains_each_difference_from_the_log(case):
    sheet = form(case, "reconciliation")
    assert [count for _, count in sheet.tables[0].rows] == [4, -1, 1, 0]
    assert sheet.tables[1].total == ["Total USED", 2, 2, 0, 4]
    assert sheet.verdict.startswith("Reconciled: 4 beds used")


def test_a_worksheet_that_disagrees_with_the_log_says_so(case):
    broken = replace(case, incident=replace(case.incident, beds=Beds()))
    assert form(broken, "reconciliation").verdict.startswith("DOES NOT RECONCILE: 0 beds used")


@pytest.mark.parametrize("seed", range(6))
def test_beds_reconcile_whatever_is_typed(seed):
    random, story = Random(seed), OPENING
    lines = [
        "medcomm: tag {tag} {category} F 30",
        "medcomm: tag {tag} {category} F 30 to {to} unit M{tag}",
        "medcomm: send {tag} to {to}",
        "medcomm: divert {tag} to {to}",
        "medcomm: void {tag}",
        "medcomm: undo",
        "medcomm: release {tag} ama",
        "{to}: 2 4 6",
        "{to}: arrived {tag}",
        "{to}: walkin {category} F 30",
        "{to}: transfer {tag} to CHLA urgent",
        "{to}: transfer W1 to CHLA urgent",
        "{to}: undo",
    ]
    for step in range(120):
        line = random.choice(lines).format(
            tag=random.randint(4821, 4828),
            category=random.choice(["red", "yellow", "green", "grey"]),
            to=random.choice(["vcmc", "svh"]),
        )
        story += f"14:{1 + step // 3:02}:{step % 3 * 20:02} {line}\n"
    assert form(play(story), "reconciliation").verdict.startswith("Reconciled")


def test_two_incidents_on_the_same_beds_each_count_only_their_own():
    story = OPENING + (
        "14:01 medcomm: tag 4821 I M 34 to VCMC unit M1\n14:02 transport: mci Harbor\n14:02 transport: 2\n"
        "14:03 transport: tag 7001 I F 20 to VCMC unit M2\n14:03 transport: tag 7002 D F 20 to SVH unit M3\n"
    )
    first, second = (form(play(story, incident), "reconciliation").verdict for incident in (1, 2))
    assert "Reconciled: 1 beds" in first
    assert "shared with Harbor" in first
    assert "Reconciled: 2 beds" in second


def test_an_earlier_incident_keeps_the_beds_of_its_own_day():
    story = OPENING + "14:01 vcmc: 1 2 3\n14:02 duty: close\n15:00 duty: mci Harbor\n15:01 vcmc: 7 7 7\n"
    vcmc = form(play(story, 1), "beds_in").tables[0].sections[0]
    assert [row[2] for row in vcmc.rows] == [3, 1]


def test_a_transferred_patient_is_on_both_hospitals_lists(case):
    assert only(case, "tracking", "SJRMC")[0][5:] == [
        "14:18",
        "Transferred to CHLA, arrival NOT confirmed",
        "14:30",
    ]
    assert only(case, "tracking", "CHLA") == [
        ["4823", None, "F", "8mo", "delayed", None, "Arrival NOT confirmed", None]
    ]
    assert only(case, "transfers") == [
        ["4823", "SJRMC", "CHLA", "M20", "emergent", "14:25", None, "14:30", None]
    ]


def test_a_transfer_that_was_taken_back_leaves_no_trace():
    story = OPENING + (
        "14:01 medcomm: tag 4821 I M 34 to SVH unit M1\n14:09 svh: arrived 4821\n"
        "14:10 svh: transfer 4821 to VCMC urgent\n14:11 svh: undo\n14:12 svh: transfer 4821 to LRHMC urgent\n"
    )
    assert [row[:3] for row in only(play(story), "transfers")] == [["4821", "SVH", "LRHMC"]]


def test_the_scenes_lists(case):
    assert only(case, "morgue") == [["4825", 70, "M", None, None, "14:04"]]
    assert only(case, "staging")[0] == ["AMR", "M12", "ALS", "14:02", "14:06"]
    assert only(case, "uninjured") == [[1, 40, "F", None, None, "14:15", None]]
    assert [row[-1] for row in only(case, "counts")] == [11, 6]
    areas = form(case, "treatment").tables[0].sections
    assert [area.heading for area in areas] == ["Immediate (2)", "Delayed (2)", "Minor (2)", "Expectant (1)"]


def test_an_activity_log_has_what_its_author_did_and_logged_with_names_hidden(case):
    log = form(case, "activity", "MEDCOMM")
    assert log.tables[0].caption == "Position: MEDCOMM. Period: 14:00 to 14:39."
    assert ["14:06", "Sent 0042 to VCMC by M12"] in rows(case, log.tables[0])
    assert log.tables[0].rows[-1][1].startswith("family of ")


def test_every_patient_has_one_record(case):
    transported, not_transported = ([p[0] for p in each.patients] for each in patient_records(case))
    assert not_transported == ["4824", "4825", "4828"]
    assert sorted(transported + not_transported) == sorted(patient.label for patient in case.patients)


def test_names_appear_only_when_asked_for(case, named_case):
    without, with_names = (repr([fill_forms(c), patient_records(c)]) for c in (case, named_case))
    assert [word for word in PRIVATE if word in without] == []
    assert all(
        word in with_names for word in ("Placeholder Alpha", "Образец", "Unnamed: red scarf", "555-0142")
    )


def test_a_time_on_a_later_day_shows_its_date():
    late = play(STORY + "01:10 vcmc: arrived 4822\n")
    assert only(late, "transportation")[1][-1] == "Mar 3 01:10"
