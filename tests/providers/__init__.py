"""Loopback stand-ins for Twilio, Slack and Telegram, which the real SDKs talk to, and for a radio modem.

async with Providers(public_url="http://127.0.0.1:8000") as providers:
    ...  # Start `mcibot serve` with providers.env() in its environment.
    await providers.telegram.say("1001", "tag 4821 I M 34 to VCMC")
    await providers.twilio.wait_for("+18055550101", "4821")
"""

from contextlib import AsyncExitStack

from tests.providers.aprs import AprsEmulator
from tests.providers.emulator import Delivery, Emulator, Fault, Said, until
from tests.providers.slack import SlackEmulator
from tests.providers.telegram import TelegramEmulator
from tests.providers.twilio import TwilioEmulator

__all__ = [
    "AprsEmulator",
    "Delivery",
    "Emulator",
    "Fault",
    "Providers",
    "Said",
    "SlackEmulator",
    "TelegramEmulator",
    "TwilioEmulator",
    "until",
]


class Providers(AsyncExitStack):
    """The three online providers at once. `providers["sms"]` finds one by the name of its channel."""

    def __init__(self, public_url):
        super().__init__()
        self.twilio = TwilioEmulator(public_url)
        self.slack = SlackEmulator()
        self.telegram = TelegramEmulator()

    async def __aenter__(self):
        for emulator in self:
            await self.enter_async_context(emulator)
        return self

    def __iter__(self):
        return iter((self.twilio, self.slack, self.telegram))

    def __getitem__(self, channel):
        return {emulator.channel: emulator for emulator in self}[channel]

    def env(self):
        return self.twilio.env() | self.slack.env() | self.telegram.env()
