"""The providers' credentials, from the environment or a .env file in the working folder."""

import re
from typing import Any, Self
from urllib.parse import urlsplit

from pydantic import SecretStr, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from bot.errors import UserError

_PLACE = "Settings (environment or .env)"

_HOP = r"[A-Z0-9]{2,6}(-(1[0-5]|[0-9]))?"
_STATION = rf"(?=[A-Z]*[0-9])(?=[0-9]*[A-Z]){_HOP}"

# Shapes that catch the usual slips: a value in the wrong setting, or a number typed the local way.
_SHAPES = {
    "twilio_account_sid": (r"AC\w+", "starts with AC"),
    "twilio_from": (r"\+[1-9]\d{6,14}|\d{5,6}", "is a number such as +18055550100, or a short code"),
    "slack_bot_token": (r"xoxb-\S+", "starts with xoxb-"),
    "slack_app_token": (r"xapp-\S+", "starts with xapp-"),
    "telegram_bot_token": (r"\d+:[\w-]+", "is digits, a colon and a key, as BotFather gave it"),
    "mcibot_kiss_address": (
        r"([\w.-]+|\[[0-9a-fA-F:]+\]):\d{1,5}",
        "is a host and port, such as 127.0.0.1:8001",
    ),
    "mcibot_callsign": (f"(?i){_STATION}", "is the station's licensed call sign, with or without an SSID"),
    "mcibot_aprs_path": (
        f"(?i){_HOP}(,{_HOP}){{0,2}}",
        "is up to three digipeaters, such as WIDE1-1,WIDE2-1",
    ),
}
_URLS = ("mcibot_public_url", "mcibot_twilio_api_url", "mcibot_slack_api_url", "mcibot_telegram_api_url")


class Settings(BaseSettings):
    """A channel is set up in full or not at all: anything between is a UserError."""

    model_config = SettingsConfigDict(
        env_file=".env",
        env_file_encoding="utf-8-sig",
        env_ignore_empty=True,
        extra="ignore",
        str_strip_whitespace=True,
        hide_input_in_errors=True,
    )

    mcibot_public_url: str = ""

    twilio_account_sid: str = ""
    twilio_auth_token: SecretStr = SecretStr("")
    twilio_from: str = ""

    slack_bot_token: SecretStr = SecretStr("")
    slack_app_token: SecretStr = SecretStr("")

    telegram_bot_token: SecretStr = SecretStr("")

    mcibot_kiss_address: str = ""
    mcibot_callsign: str = ""
    mcibot_aprs_path: str = ""

    mcibot_voice_model: str = ""

    mcibot_provider_timeout: float = 10  # Seconds that one request to a provider may take.

    mcibot_twilio_api_url: str = "https://api.twilio.com"
    mcibot_slack_api_url: str = "https://slack.com/api/"
    mcibot_telegram_api_url: str = "https://api.telegram.org"

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**values)
        except UnicodeDecodeError:
            raise UserError(".env: this is not UTF-8 text. Save it again as UTF-8.") from None
        except OSError as error:
            raise UserError(f".env: cannot read it: {error.strerror}.") from None

    @property
    def public_url(self) -> str:
        """Where the outside world reaches this service, without a closing slash."""
        return self.mcibot_public_url.rstrip("/")

    def secrets(self) -> list[str]:
        """What a log must never show."""
        return [value.get_secret_value() for _, value in self if isinstance(value, SecretStr) and value]

    @field_validator("mcibot_provider_timeout", mode="before")
    @classmethod
    def _seconds(cls, value: object) -> object:
        if not re.fullmatch(r"[0-9]*\.?[0-9]+", str(value)) or not float(str(value)):
            raise UserError(f"{_PLACE}: MCIBOT_PROVIDER_TIMEOUT must be a number of seconds above zero.")
        return value

    @model_validator(mode="after")
    def _check(self) -> Self:
        # The board uses the public URL too, so by itself it is no sign that SMS is wanted.
        twilio = ("twilio_account_sid", "twilio_auth_token", "twilio_from")
        self._all_or_none("SMS", *twilio, also=("mcibot_public_url",))
        self._all_or_none("Slack", "slack_bot_token", "slack_app_token")
        self._all_or_none("APRS", "mcibot_kiss_address", "mcibot_callsign")
        for name, (pattern, shape) in _SHAPES.items():
            if (value := self._plain(name)) and not re.fullmatch(pattern, value):
                raise UserError(f"{_PLACE}: {name.upper()} is not valid. The right value {shape}.")
        if self.mcibot_kiss_address and not _is_base_url(f"http://{self.mcibot_kiss_address}"):
            raise UserError(f"{_PLACE}: MCIBOT_KISS_ADDRESS has a host or a port that cannot exist.")
        for name in _URLS:
            if (value := self._plain(name)) and not _is_base_url(value):
                raise UserError(f"{_PLACE}: {name.upper()} must be a URL such as https://mci.example.org")
        return self

    def _all_or_none(self, channel: str, *names: str, also: tuple[str, ...] = ()) -> None:
        missing = [name.upper() for name in (*names, *also) if not self._plain(name)]
        if missing and any(map(self._plain, names)):
            raise UserError(f"{_PLACE}: {channel} is only partly set up. Missing: {', '.join(missing)}.")

    def _plain(self, name: str) -> str:
        value: str | SecretStr = getattr(self, name)
        return value.get_secret_value() if isinstance(value, SecretStr) else value


def _is_base_url(text: str) -> bool:
    try:
        url = urlsplit(text)
        _ = url.port  # Raises unless it is a number.
    except ValueError:
        return False
    return url.scheme in ("http", "https") and bool(url.hostname) and not (url.query or url.fragment)
