"""What comes in and what goes out, in terms that fit every channel."""

from dataclasses import dataclass
from datetime import datetime
from enum import IntEnum, StrEnum


@dataclass(frozen=True, slots=True)
class Address:
    channel: str  # sms, voice, slack, telegram, aprs or console
    id: str  # an E.164 number, a call sign, or the provider's id of a user or a chat

    def __str__(self) -> str:
        return f"{self.channel}:{self.id}"


RADIO = "aprs"
RADIO_MESSAGE_SIZE = 67  # Characters.
LONGEST_VOICE_NOTE = 60  # Seconds.


class Speech(StrEnum):
    """What came of listening to a voice note."""

    WORDS = "words"
    SILENCE = "silence"
    TOO_LONG = "too_long"
    DAMAGED = "damaged"
    NOT_FETCHED = "not_fetched"
    UNAVAILABLE = "unavailable"


@dataclass(frozen=True, slots=True)
class Incoming:
    key: str  # The same on every redelivery, and unique within the channel.
    sender: Address
    chat: Address  # Where a reply goes.
    text: str  # As typed: without markup, the bot's mention or a leading slash.
    sent_at: datetime
    group: bool = False
    thread: str | None = None
    addressed: bool = False  # It mentioned the bot, or began with a slash.
    button: str | None = None  # The value of the button that was pressed.
    revises: str | None = None  # The key of the message that this edits; no text means deleted.
    attachment: bool = False  # It came with a picture, a recording or a file.
    speech: Speech | None = None  # It was a voice note, and the text is only what a model made of it.


class Kind(StrEnum):
    REPLY = "reply"
    QUESTION = "question"
    REFUSAL = "refusal"
    NOTICE = "notice"
    ALERT = "alert"
    POLL = "poll"
    SUMMARY = "summary"


class Priority(IntEnum):
    URGENT = 0
    ROUTINE = 1
    BACKGROUND = 2


@dataclass(frozen=True, slots=True)
class Button:
    label: str
    value: str


@dataclass(frozen=True, slots=True)
class Sheet:
    """A summary laid out for chat. All three parts are plain text; the table needs a fixed-width font."""

    title: str
    table: str
    notes: str = ""


@dataclass(frozen=True, slots=True)
class Outgoing:
    to: str  # A person's or a room's id, or a stranger's address.
    route: tuple[Address, ...]  # Tried in order.
    kind: Kind
    text: str  # Complete by itself: the sheet and the buttons only present it better.
    priority: Priority = Priority.ROUTINE
    sheet: Sheet | None = None
    buttons: tuple[Button, ...] = ()
    thread: str | None = None  # Applies to the first address only.
    topic: str | None = None  # A newer message to the same recipient on this topic replaces an unsent one.
    on_air: str | None = None  # All that a radio may carry. Without it, a call sign is never tried.
    # What to tell people if it cannot be delivered:
    author: str | None = None
    incident: int | None = None
    patients: tuple[int, ...] = ()
    about_failure: bool = False
    confidential: bool = False  # It holds a name or a code, so a report of its failure must not quote it.

    @property
    def packet(self) -> int | None:
        """The incident whose paperwork goes with it, on a channel that carries files."""
        return self.incident if self.topic == packet_topic(self.incident) else None


def packet_topic(incident: int | None) -> str:
    return f"packet {incident}"
