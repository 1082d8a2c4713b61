"""Translates Telegram's updates."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from typing import Any
from zlib import crc32

from adapters.speech.notes import Recording
from bot.messages import Address, Incoming

Json = dict[str, Any]

ANONYMOUS_ADMIN = 1087968824  # Every anonymous admin of every group.
_MEDIA = ("animation", "audio", "contact", "document", "location", "photo", "video", "video_note", "voice")
_COMMAND = re.compile(r"/(\w*)(?:@(\w+))?")


@dataclass(frozen=True, slots=True)
class Identity:
    id: int
    username: str


@dataclass(frozen=True, slots=True)
class Migration:
    old: Address
    new: Address


@dataclass(frozen=True, slots=True)
class Anonymous:
    """A message that no one person can be held to, and that must not borrow anyone's role."""

    chat: Address
    thread: str | None
    addressed: bool


def translate(update: Json, bot: Identity) -> Incoming | Migration | Anonymous | None:
    if press := update.get("callback_query"):
        return _press(press)
    if not (post := update.get("message") or update.get("edited_message")):
        return None
    if new := post.get("migrate_to_chat_id"):
        return Migration(_address(post["chat"]["id"]), _address(new))
    if old := post.get("migrate_from_chat_id"):
        return Migration(_address(old), _address(post["chat"]["id"]))
    if not (message := _message(post, bot)):
        return None
    if "sender_chat" in post or post["from"]["id"] == ANONYMOUS_ADMIN:
        mirrored = post.get("is_automatic_forward")  # From a linked channel: no one is there to tell.
        return None if mirrored else Anonymous(message.chat, message.thread, message.addressed)
    if post["from"].get("is_bot"):
        return None
    return _edit(message, post) if "edited_message" in update else message


def recording_in(update: Json) -> Recording | None:
    post = update.get("message", {})
    match post.get("voice") or post.get("audio"):
        case {"file_id": str(id)} as file:
            return Recording(id, file.get("duration") or 0, file.get("file_size") or 0)
    return None


def _message(post: Json, bot: Identity) -> Incoming | None:
    attachment = any(kind in post for kind in _MEDIA)
    if "text" not in post and not attachment:  # A join, a pin or a sticker.
        return None
    text = _unstruck(post.get("text") or post.get("caption", ""), post).strip()
    command = _COMMAND.match(text)
    if command and command[2] and command[2].lower() != bot.username.lower():
        return None
    text, mentions = re.subn(rf"(?i)(?<!\w)@{re.escape(bot.username)}\b[:,]? ?", "", text)
    if command := _COMMAND.match(text):
        text = command[1] + text[command.end() :]
    if command and text == "start":  # Telegram's Start button, pressed by someone who is new here.
        text = "?"
    answered = post.get("reply_to_message", {}).get("from", {}).get("id")
    return Incoming(
        key=f"{post['chat']['id']}:{post['message_id']}",
        sender=_address(post["from"]["id"]),
        chat=_address(post["chat"]["id"]),
        text=text.strip(),
        sent_at=datetime.fromtimestamp(post["date"], UTC),
        group=post["chat"]["type"] != "private",
        thread=_topic(post),
        addressed=bool(command or mentions or answered == bot.id),
        attachment=attachment,
    )


def _edit(message: Incoming, post: Json) -> Incoming | None:
    if "location" in post:  # A live location edits itself every few seconds.
        return None
    # An edit's time is in whole seconds, so the text tells two quick ones apart.
    key = f"{message.key}:{post['edit_date']}:{crc32(message.text.encode()):x}"
    edited = datetime.fromtimestamp(post["edit_date"], UTC)
    return replace(message, key=key, revises=message.key, sent_at=edited)


def _press(press: Json) -> Incoming:
    post = press["message"]
    return Incoming(
        key=f"button:{press['id']}",
        sender=_address(press["from"]["id"]),
        chat=_address(post["chat"]["id"]),
        text=press["data"],
        sent_at=datetime.now(UTC),  # A press carries no time.
        group=post["chat"]["type"] != "private",
        thread=_topic(post),
        addressed=True,
        button=press["data"],
    )


def _unstruck(text: str, post: Json) -> str:
    """Struck-out words are withdrawn. Left in, they would look like any others."""
    units = bytearray(text.encode("utf-16-le", errors="replace"))  # Offsets count UTF-16 units.
    entities = post.get("entities") or post.get("caption_entities") or []
    struck = [(each["offset"], each["length"]) for each in entities if each.get("type") == "strikethrough"]
    for offset, length in sorted(struck, reverse=True):
        del units[2 * offset : 2 * (offset + length)]
    return units.decode("utf-16-le", errors="replace")


def _topic(post: Json) -> str | None:
    # Outside a forum, message_thread_id marks a chain of replies, which cannot be posted to.
    return str(post["message_thread_id"]) if post.get("is_topic_message") else None


def _address(id: int) -> Address:
    return Address("telegram", str(id))
