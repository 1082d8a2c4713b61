"""No test may reach beyond loopback, and in CI none may be skipped."""

import ipaddress
import os
import sys

import pytest
from hypothesis import HealthCheck, settings

from tests.scene import Scene

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def is_loopback(host):
    if isinstance(host, bytes):
        host = host.decode()
    try:
        return host in (None, "", "localhost") or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def keep_to_loopback(event, arguments):
    if event == "socket.getaddrinfo":
        host = arguments[0]
    elif event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if not is_loopback(host):
        pytest.fail(f"a test tried to reach {host}")


sys.addaudithook(keep_to_loopback)


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("MCIBOT_FAIL_ON_SKIP") and reporter and reporter.stats.get("skipped"):
        reporter.write_line("\nTests were skipped, and MCIBOT_FAIL_ON_SKIP is set.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture
def quiet():
    """The example region with nothing open."""
    return Scene()


@pytest.fixture
def scene():
    """Rice Ave is open at level II, and every hospital has just answered 3 6 8."""
    return Scene().opened()
