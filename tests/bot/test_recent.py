from datetime import date, timedelta

import pytest

from adapters.rehearsal.rehearsal import Rehearsal
from adapters.rehearsal.transcript import parse_transcript
from bot.desk import Desk, fold
from bot.messages import Address
from tests.scene import example_region

WHOLE = "14:00 duty: mci Pier\n14:01 duty: tag {tag} M F 30\n14:02 duty: release {tag} ama\n14:03 duty: close"
EMPTY = "14:00 duty: mci Pier\n14:01 duty: close"


@pytest.fixture
def service():
    return Rehearsal(example_region())


def play(service, day, text):
    return service.play(parse_transcript(text, service.region, date(2026, 3, 1) + timedelta(days=day)))


def restart(service, days_later):
    now = service.now + timedelta(days=days_later)
    service.desk = Desk(service.desk.store, service.region, rehearsal=True, as_of=now)
    return list(service.desk.ledger.incidents)


def test_a_restart_leaves_out_what_is_long_past(service):
    for day in (0, 10, 20, 28):
        play(service, day, WHOLE.format(tag=1000 + day))
    assert restart(service, 1) == [3, 4]
    assert list(fold(service.desk.store).incidents) == [1, 2, 3, 4]


def test_no_number_is_given_out_twice(service):
    play(service, 0, WHOLE.format(tag=1001) + "\n14:04 duty: tga 1")
    play(service, 10, EMPTY)
    whole = service.desk.ledger
    assert restart(service, 10) == [2]
    recent = service.desk.ledger
    assert (recent.last_question, recent.changes.last) == (whole.last_question, whole.changes.last)
    play(service, 20, WHOLE.format(tag=1002))
    assert [patient.tag for patient in fold(service.desk.store).patients.values()] == ["1001", "1002"]


def test_an_opt_out_is_never_forgotten(service):
    play(service, 0, EMPTY + "\n14:02 +18055550101: STOP")
    play(service, 10, EMPTY)
    assert restart(service, 10) == [2]
    assert service.desk.ledger.people.opted_out == {Address("sms", "+18055550101")}


def test_an_incident_that_was_never_closed_is_kept_however_old(service):
    play(service, 0, "14:00 duty: mci Pier\n14:01 duty: clear")
    play(service, 10, "14:00 duty: mci Dam\n14:00 duty: 2\n14:01 duty: close")
    assert restart(service, 30) == [1, 2]
    assert list(service.desk.ledger.open) == [1]


def test_an_incident_that_was_written_to_after_the_next_one_opened_is_kept(service):
    play(service, 0, EMPTY)
    play(service, 10, "14:00 duty: mci Pier\n14:01 duty: tag 1001 D F 30 to VCMC unit M1")
    play(service, 10, "14:02 duty: close\n14:02 duty: 1")
    play(service, 11, "14:00 duty: mci Dam\n14:01 vcmc: arrived 1001\n14:02 duty: close")
    assert restart(service, 30) == [2, 3]
