import subprocess
import sys
from pathlib import Path

import pytest

from adapters.channels import open_channels
from adapters.channels.settings import Settings
from bot.errors import UserError

SMS = {
    "TWILIO_ACCOUNT_SID": "AC1",
    "TWILIO_AUTH_TOKEN": "twilio-secret",
    "TWILIO_FROM": "+18055550000",
    "MCIBOT_PUBLIC_URL": "https://mci.example.org/",
}
SLACK = {"SLACK_BOT_TOKEN": "xoxb-secret", "SLACK_APP_TOKEN": "xapp-secret"}
TELEGRAM = {"TELEGRAM_BOT_TOKEN": "1:secret"}
APRS = {"MCIBOT_KISS_ADDRESS": "127.0.0.1:8001", "MCIBOT_CALLSIGN": "n0call-10"}


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(values):
        lines = "".join(f"{name}={value}\r\n" for name, value in values.items())
        (tmp_path / ".env").write_text(lines, "utf-8-sig")  # As Notepad saves it.
        return Settings()

    return load


@pytest.mark.parametrize(
    ("values", "names"),
    [
        ({}, []),
        ({"MCIBOT_PUBLIC_URL": "https://mci.example.org", "TWILIO_FROM": "", "OTHER": "1"}, []),
        (TELEGRAM, ["telegram"]),
        (APRS | {"MCIBOT_APRS_PATH": "WIDE1-1,wide2-1"}, ["aprs"]),
        (SMS | SLACK | TELEGRAM, ["sms", "voice", "slack", "telegram"]),
    ],
)
def test_the_channels_that_are_set_up_are_opened(load, values, names):
    assert [channel.name for channel in open_channels(load(values), intake=None)] == names


@pytest.mark.parametrize(
    ("values", "complaint"),
    [
        ({"TWILIO_ACCOUNT_SID": "AC1"}, "Missing: TWILIO_AUTH_TOKEN, TWILIO_FROM, MCIBOT_PUBLIC_URL"),
        ({"SLACK_BOT_TOKEN": "xoxb-secret"}, "Missing: SLACK_APP_TOKEN"),
        ({"SLACK_BOT_TOKEN": "xapp-secret", "SLACK_APP_TOKEN": "xoxb-secret"}, "SLACK_BOT_TOKEN .* xoxb-"),
        (SMS | {"TWILIO_FROM": "805-555-0000"}, "TWILIO_FROM is not valid"),
        (SMS | {"MCIBOT_PUBLIC_URL": "mci.example.org"}, "MCIBOT_PUBLIC_URL must be a URL"),
        (SMS | {"MCIBOT_PUBLIC_URL": "https://mci.example.org:x"}, "MCIBOT_PUBLIC_URL must be a URL"),
        ({"TELEGRAM_BOT_TOKEN": "secret"}, "TELEGRAM_BOT_TOKEN is not valid"),
        ({"MCIBOT_KISS_ADDRESS": "127.0.0.1:8001"}, "Missing: MCIBOT_CALLSIGN"),
        (APRS | {"MCIBOT_KISS_ADDRESS": "127.0.0.1"}, "MCIBOT_KISS_ADDRESS is not valid"),
        (APRS | {"MCIBOT_KISS_ADDRESS": "127.0.0.1:80010"}, "port that cannot exist"),
        (APRS | {"MCIBOT_CALLSIGN": "MCIBOT"}, "MCIBOT_CALLSIGN is not valid"),
        (APRS | {"MCIBOT_CALLSIGN": "N0CALL-16"}, "MCIBOT_CALLSIGN is not valid"),
        (APRS | {"MCIBOT_APRS_PATH": "WIDE1-1 WIDE2-1"}, "MCIBOT_APRS_PATH is not valid"),
        ({"MCIBOT_PROVIDER_TIMEOUT": "soon"}, "MCIBOT_PROVIDER_TIMEOUT must be"),
        ({"MCIBOT_PROVIDER_TIMEOUT": "0"}, "MCIBOT_PROVIDER_TIMEOUT must be"),
    ],
)
def test_a_mistake_is_named_without_its_value(load, values, complaint):
    with pytest.raises(UserError, match=complaint) as caught:
        load(values)
    assert "secret" not in str(caught.value)


def test_a_file_in_another_encoding_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".env").write_text("TELEGRAM_BOT_TOKEN=1:secret", "utf-16")
    with pytest.raises(UserError, match="UTF-8"):
        Settings()


def test_the_environment_comes_before_the_file(load, monkeypatch):
    monkeypatch.setenv("TELEGRAM_BOT_TOKEN", " 2:other ")
    assert load(TELEGRAM).secrets() == ["2:other"]


def test_secrets_are_listed_for_redaction_and_never_printed(load):
    settings = load(SMS | SLACK | TELEGRAM)
    assert sorted(settings.secrets()) == ["1:secret", "twilio-secret", "xapp-secret", "xoxb-secret"]
    assert "secret" not in repr(settings).replace("SecretStr", "")


def test_an_sdk_is_loaded_only_for_a_channel_that_is_set_up():
    program = (
        "import sys; from adapters.channels import Settings, open_channels;"
        "open_channels(Settings(_env_file=None, telegram_bot_token='1:a'), None);"
        "print(*{'slack_sdk', 'telegram', 'twilio'} & set(sys.modules))"
    )
    root = Path(__file__).parents[3]
    assert subprocess.check_output([sys.executable, "-c", program], cwd=root, text=True) == "telegram\n"
