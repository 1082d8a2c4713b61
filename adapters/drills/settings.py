"""The drill's own bots and number: the service's settings again, each with DRILL_ in front."""

from collections.abc import Iterable

from pydantic_settings import SettingsConfigDict

from adapters.channels.settings import Settings
from bot.errors import UserError
from bot.region.model import Person
from prompts import say

# What makes a line: two programs with one of these in common would each get the other's messages.
_LINES = {
    "sms": ("twilio_from",),
    "slack": ("slack_bot_token", "slack_app_token"),
    "telegram": ("telegram_bot_token",),
}
_API_URLS = ("mcibot_twilio_api_url", "mcibot_slack_api_url", "mcibot_telegram_api_url")


class _DrillSettings(Settings):
    model_config = SettingsConfigDict(env_prefix="DRILL_")


def drill_settings(players: Iterable[Person]) -> Settings:
    service = Settings()
    try:
        drill = _DrillSettings()
    except UserError as error:
        raise UserError(say("drill.bad_settings", cause=error)) from None

    for name in (name for names in _LINES.values() for name in names):
        if getattr(drill, name) and getattr(drill, name) == getattr(service, name):
            raise UserError(say("drill.shared_line", setting=name.upper()))
    for player in players:
        channels = [address.channel for address in player.addresses]
        if not any(getattr(drill, _LINES[channel][0]) for channel in channels if channel in _LINES):
            raise UserError(say("drill.unreachable", player=player, channels=channels))

    # A service that is pointed at stand-ins for the providers takes its drills with it.
    inherited = {name: getattr(service, name) for name in _API_URLS if name not in drill.model_fields_set}
    return drill.model_copy(update=inherited | {"mcibot_kiss_address": ""})  # Never on the air.
