"""Texts and calls through Twilio: signed webhooks in, REST out."""

from adapters.channels.settings import Settings
from adapters.channels.twilio.account import Account
from adapters.channels.twilio.sms import Sms
from adapters.channels.twilio.voice import Voice
from bot.channel import Channel, Intake


def open_twilio(settings: Settings, intake: Intake) -> list[Channel]:
    return [Sms(Account(settings), intake), Voice(Account(settings), intake)]
