import sqlite3
from contextlib import closing

import pytest

from storage import StorageError, Store
from tests.postgres import free_port

pytest_plugins = ["tests.postgres"]


def refusal(url, **options):
    with pytest.raises(StorageError) as refused:
        Store.open(url, **options)
    return str(refused.value)


def run_sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mcibot.db"


def test_sqlite_is_durable_and_private(path):
    with Store.open(f"sqlite:///{path}") as store, store._database.engine.connect() as connection:
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 2  # FULL
        assert store.lead()
        assert {file.stat().st_mode & 0o777 for file in path.parent.iterdir()} == {0o600}


def test_a_file_copied_into_place_becomes_private(path):
    Store.open(f"sqlite:///{path}").close()
    path.chmod(0o644)
    Store.open(f"sqlite:///{path}").close()
    assert path.stat().st_mode & 0o777 == 0o600


def test_each_database_in_memory_is_its_own():
    with Store.open() as one, Store.open() as other:
        with one.write() as transaction:
            transaction.head.last_message = 1
        assert (one.is_empty(), other.is_empty()) == (False, True)


def test_a_newer_database_is_refused(store, database_url):
    with store._database.engine.connect() as connection:
        connection.exec_driver_sql("UPDATE mcibot_version SET version_num = '0999'")
        connection.commit()
    assert "newer version" in refusal(database_url)
    assert "newer version" in refusal(database_url, read_only=True)


def test_a_newer_file_is_left_untouched(path):
    Store.open(f"sqlite:///{path}").close()
    run_sql(path, "UPDATE mcibot_version SET version_num = '0999'")
    run_sql(path, "PRAGMA journal_mode=DELETE")
    before = path.read_bytes()
    refusal(f"sqlite:///{path}")
    assert path.read_bytes() == before


def test_another_programs_database_is_left_untouched(path):
    run_sql(path, "CREATE TABLE invoices (id)")
    before = path.read_bytes()
    assert "another program" in refusal(f"sqlite:///{path}")
    assert path.read_bytes() == before


def test_a_file_that_is_no_database_is_named(path):
    path.write_text("name = 'Ventura'\n" * 100)
    assert refusal(f"sqlite:///{path}") == f"{path}: file is not a database."


def test_a_missing_folder_is_named(tmp_path):
    assert f"the folder {tmp_path}/gone does not exist" in refusal(f"sqlite:///{tmp_path}/gone/mcibot.db")
    assert "this is a folder" in refusal(f"sqlite:///{tmp_path}")


def test_reading_creates_no_file(path):
    assert "no such database" in refusal(f"sqlite:///{path}", read_only=True)
    assert list(path.parent.iterdir()) == []
    Store.open(f"sqlite:///{path}").close()
    Store.open(f"sqlite:///{path}", read_only=True).close()
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("url", ["mcibot.db", "", "sqlite://mcibot.db", "mysql://u:hunter2@127.0.0.1/x"])
def test_a_bad_address_shows_good_ones(url):
    text = refusal(url)
    assert "sqlite:///mcibot.db" in text
    assert "hunter2" not in text


def test_a_server_that_is_down_is_named_without_the_password():
    text = refusal(f"postgresql://mcibot:hunter2@127.0.0.1:{free_port()}/ledger")
    assert "/ledger" in text
    assert "hunter2" not in text


def test_an_encoding_that_could_lose_a_message_is_refused(postgres):
    assert "UTF8" in refusal(postgres.create_database("-E", "LATIN1", "-T", "template0"))
