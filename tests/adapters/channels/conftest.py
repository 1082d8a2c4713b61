import pytest

from adapters.channels import faults
from adapters.channels.aprs import channel as radio
from adapters.channels.settings import Settings
from tests.adapters.channels.bench import Bench


@pytest.fixture(autouse=True)
def _no_real_settings(monkeypatch):
    for name in Settings.model_fields:
        monkeypatch.delenv(name.upper(), raising=False)


@pytest.fixture(autouse=True)
def _short_pauses(monkeypatch):
    monkeypatch.setattr(faults, "_PAUSES", (0.01, 0.01, 0.01))
    monkeypatch.setattr(radio, "ACK_AGAIN_SECONDS", 0.01)
    monkeypatch.setattr(radio, "RECONNECT_SECONDS", 0.01)


def _bench(*names):
    async def bench(request):
        async with Bench(getattr(request, "param", names[0])) as bench:
            yield bench

    return pytest.fixture(bench, params=names if len(names) > 1 else None)


each = _bench("sms", "slack", "telegram", "aprs")
online = _bench("sms", "slack", "telegram")  # With an account, a history and room for any text.
aprs = _bench("aprs")
chat = _bench("slack", "telegram")
sms = _bench("sms")
slack = _bench("slack")
telegram = _bench("telegram")
