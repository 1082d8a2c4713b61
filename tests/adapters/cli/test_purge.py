from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest
from typer.testing import CliRunner

from adapters.cli import app
from bot.desk import Desk, fold
from bot.desk.purge import carry_out, plan_purge
from bot.errors import UserError
from bot.messages import Address, Incoming
from bot.region.loader import load_region
from storage import Store, tables
from tests.faults.site import LOADING, REGION, SVH, VCMC

pytest_plugins = ["tests.postgres"]

MARCH, MAY = datetime(2025, 3, 1, 20, tzinfo=UTC), datetime(2025, 5, 1, 20, tzinfo=UTC)
APRIL = datetime(2025, 4, 1, 7, tzinfo=UTC)  # The start of 2025-04-01 in the region.


def play(desk, at, *lines, sender=LOADING):
    phone = Address("sms", sender)
    messages = [Incoming(uuid4().hex, phone, phone, line, at) for line in lines]
    desk.receive(messages, at)
    return messages


def whole_incident(desk, name, at):
    play(desk, at, f"mci {name}", f"tag 4821 I M 34 to VCMC unit M12 {name} injury")
    play(desk, at, "arrived 4821", sender=VCMC)
    return play(desk, at + timedelta(hours=1), "close")


def purge(url, *options):
    result = CliRunner().invoke(
        app, ["purge", "--region", str(REGION), "--db", url, "--before", "2025-04-01", *options]
    )
    assert result.exit_code == 0, result.exception
    return result.output


def names(ledger):
    return {incident.id: incident.name for incident in ledger.incidents.values()}


@pytest.fixture
def desk(database_url):
    with Store.open(database_url) as store:
        yield Desk(store, load_region(REGION))


def test_it_shows_what_would_go_and_removes_nothing_unasked(desk, database_url):
    whole_incident(desk, "Zebulon", MARCH)
    output = purge(database_url)
    assert "1  Zebulon, closed 2025-03-01" in output
    assert "Nothing was removed" in output
    assert fold(desk.store) == desk.ledger


def test_nothing_of_an_old_incident_is_left_in_any_table_or_file(desk, database_url, tmp_path):
    whole_incident(desk, "Zebulon", MARCH)
    whole_incident(desk, "Rice Ave", MAY)
    kept = desk.ledger.incidents[2]
    purge(database_url, "--yes")

    assert names(desk.refresh()) == {2: "Rice Ave"}
    assert desk.ledger.incidents[2] == kept
    with desk.store.read() as transaction:
        rows = [transaction.batch.execute(table.select()).all() for table in tables.metadata.sorted_tables]
    assert "Zebulon" not in str([tuple(row) for table in rows for row in table])
    assert not any(b"Zebulon" in file.read_bytes() for file in tmp_path.iterdir())
    assert "holds nothing from before" in purge(database_url, "--yes")


def test_a_running_desk_goes_on_with_new_numbers_and_remembers_an_opt_out(desk, database_url):
    whole_incident(desk, "Zebulon", MARCH)
    play(desk, MARCH, "STOP", sender=SVH)
    purge(database_url, "--yes")
    play(desk, MAY, "mci Rice Ave")
    assert names(desk.ledger) == {2: "Rice Ave"}
    assert desk.ledger.people.opted_out == {Address("sms", SVH)}
    assert desk.ledger == fold(desk.store)


def test_an_incident_stays_if_it_is_open_or_overlaps_one_that_stays(desk, database_url):
    whole_incident(desk, "Zebulon", MARCH)
    play(desk, MARCH + timedelta(days=1), "mci Harbor")
    play(desk, MARCH + timedelta(days=2), "mci Rice Ave", "2", "use Harbor", "close")
    assert [incident.name for incident in desk.ledger.open_incidents()] == ["Rice Ave"]

    output = purge(database_url, "--yes")
    assert output.index("Zebulon") < output.index("Kept") < output.index("Harbor") < output.index("OPEN")
    assert names(desk.refresh()) == {2: "Harbor", 3: "Rice Ave"}


def test_a_purged_message_that_a_provider_repeats_is_not_carried_out(desk):
    [declaration] = play(desk, MARCH, "mci Zebulon")
    play(desk, MARCH, "close")
    soon = MARCH + timedelta(minutes=1)
    carry_out(desk, plan_purge(desk, APRIL, soon), soon)
    assert desk.receive([declaration], soon) == []
    assert names(desk.ledger) == {}


def test_nothing_is_removed_if_an_incident_changes_after_it_was_shown(desk):
    whole_incident(desk, "Zebulon", MARCH)
    shown = plan_purge(desk, APRIL, MARCH + timedelta(hours=2))
    play(desk, MARCH + timedelta(hours=3), "walkin D F 40", sender=VCMC)
    with pytest.raises(UserError, match="changed"):
        carry_out(desk, shown, MARCH + timedelta(hours=4))
    assert names(fold(desk.store)) == {1: "Zebulon"}
