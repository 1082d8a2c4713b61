"""One package for each provider, all keeping the contract in bot.channel."""

from adapters.channels.settings import Settings
from adapters.speech.notes import Hospitals, VoiceNotes
from bot.channel import Channel, Intake


def open_channels(settings: Settings, intake: Intake, hospitals: Hospitals = tuple) -> list[Channel]:
    """The channels that are set up. Opening contacts no provider, so one that is down delays no other.

    A channel that takes webhooks has a `router` for the service to mount. `hospitals` gives the names
    that prime speech recognition.
    """
    channels: list[Channel] = []
    notes = VoiceNotes(settings.mcibot_voice_model, intake, hospitals)
    # The SDKs are slow to import and large in memory, so each is loaded only if it is used.
    if settings.twilio_account_sid:
        from adapters.channels.twilio import open_twilio

        channels += open_twilio(settings, intake)
    if settings.slack_bot_token:
        from adapters.channels.slack import Slack

        channels.append(Slack(settings, intake, notes))
    if settings.telegram_bot_token:
        from adapters.channels.telegram import Telegram

        channels.append(Telegram(settings, intake, notes))
    if settings.mcibot_kiss_address:
        from adapters.channels.aprs import Aprs

        channels.append(Aprs(settings, intake))
    return channels
