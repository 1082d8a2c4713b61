from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack

from storage import Store

pytest_plugins = ["tests.postgres"]


def test_a_process_frozen_in_the_middle_of_a_statement_loses_the_write_lock(postgres):
    url = postgres.create_database()

    def write(store):
        with store.write() as transaction:
            transaction.head.probes += 1

    with Store.open(url) as frozen, Store.open(url) as leader, ExitStack() as held:
        connection = held.enter_context(frozen._database.engine.connect())
        held.callback(connection.invalidate)
        frozen._database.begin_write(connection)
        # Half of what `executemany` sends. The server does not count this as idle.
        wire = connection.connection.driver_connection.pgconn
        wire.enter_pipeline_mode()
        wire.send_query_params(b"SELECT 1", None)
        wire.send_flush_request()
        wire.flush()

        with ThreadPoolExecutor(1) as thread:
            for _ in range(2):  # A wait for the lock is shorter than the test's patience.
                writing = thread.submit(write, leader)
                while wait([writing], timeout=0.5).not_done:
                    assert leader.lead()
                if writing.exception() is None:
                    break
        assert writing.exception() is None
