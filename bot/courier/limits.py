"""What each provider will carry, and how fast."""

from dataclasses import dataclass

from bot.courier import gsm
from bot.messages import RADIO, RADIO_MESSAGE_SIZE, Address

SMS = "sms"
VOICE = "voice"


@dataclass(frozen=True, slots=True)
class Limits:
    size: int = 3500  # Slack takes 4,000 characters and Telegram 4,096; markup needs the rest.
    merges: bool = True
    carries_files: bool = False
    channel_gap: float = 0  # Seconds between any two parcels.
    chat_gap: float = 0  # Seconds between two parcels to one chat.
    group_gap: float = 0
    shared_wait: bool = False  # Retry-After is about the account, not only the chat.

    def gap_at(self, address: Address) -> float:
        return self.group_gap if address.id.startswith("-") else self.chat_gap  # Telegram's groups.


_LIMITS = {
    # Twilio takes ten segments, but nothing urgent can pass a text that has been handed over.
    SMS: Limits(size=4 * gsm.JOINED, shared_wait=True),
    VOICE: Limits(merges=False, channel_gap=1, shared_wait=True),
    "slack": Limits(carries_files=True, chat_gap=1, shared_wait=True),
    "telegram": Limits(carries_files=True, channel_gap=1 / 30, chat_gap=1, group_gap=60 / 20),
    # A message and its ack hold a 1200-baud channel for up to two seconds, and others need it too.
    RADIO: Limits(size=RADIO_MESSAGE_SIZE, merges=False, channel_gap=5),
}
_OTHER = Limits()


def limits_of(channel: str) -> Limits:
    return _LIMITS.get(channel, _OTHER)


def size_of(text: str, channel: str) -> int:
    if channel == SMS:
        return gsm.length(text)
    return len(text.encode("utf-16-le", "surrogatepass")) // 2  # Telegram counts an emoji as two.
