"""Translates Slack's events, commands and button presses."""

from dataclasses import replace
from datetime import UTC, datetime
from typing import Any
from zlib import crc32

from adapters.channels.slack.markup import typed
from bot.messages import Address, Incoming

Json = dict[str, Any]

ANY_COMMAND = "/mcibot"  # Its text is the whole message; any other command is its own keyword.
_WRITTEN = (
    None,
    "file_share",
    "me_message",
    "thread_broadcast",
)  # Other subtypes are joins, topics and such.


def translate(payload: Json, bot: str) -> Incoming | None:
    if "command" in payload:
        return _command(payload, bot)
    if payload.get("type") == "block_actions":
        return _press(payload)
    event = payload.get("event", {})
    match event.get("type"), event.get("subtype"):
        case "message", "message_changed":
            return _change(event, bot)
        case "message", "message_deleted":
            return _deletion(event, bot)
        case "message", _:
            return message(event["channel"], event, bot)
        case "app_mention", _ if "edited" not in event:
            return message(event["channel"], event, bot)
    return None


def message(channel: str, post: Json, bot: str) -> Incoming | None:
    """A person's post. Live, as a mention and from the history, it has the same key."""
    user = post.get("user")
    if user in (None, bot, "USLACKBOT") or post.get("bot_id") or post.get("subtype") not in _WRITTEN:
        return None
    text, addressed = typed(post.get("text") or "", bot, post.get("blocks"))
    return replace(
        _from(user, channel, f"{channel}:{post['ts']}", text, _time(post["ts"])),
        thread=post.get("thread_ts"),
        addressed=addressed,
        attachment=bool(post.get("files")),
    )


def edit(channel: str, post: Json, bot: str) -> Incoming | None:
    if "edited" not in post or not (new := message(channel, post, bot)):
        return None
    edited = post["edited"]["ts"]
    # An edit's time is in whole seconds, so the text tells two quick ones apart.
    key = f"{new.key}:{edited}:{crc32(new.text.encode(errors='replace')):x}"
    return replace(new, key=key, revises=new.key, sent_at=_time(edited))


def _change(event: Json, bot: str) -> Incoming | None:
    post = event["message"]
    if post.get("subtype") == "tombstone":  # What is left of a deleted post that has replies.
        return _deletion(event, bot)
    if post.get("text") == event.get("previous_message", {}).get("text"):  # A link preview, or a reply count.
        return None
    return edit(event["channel"], post, bot)


def _deletion(event: Json, bot: str) -> Incoming | None:
    if not (old := message(event["channel"], event.get("previous_message", {}), bot)):
        return None
    key, now = f"{old.key}:deleted", _time(event["ts"])
    return replace(old, key=key, revises=old.key, text="", attachment=False, sent_at=now)


def _command(payload: Json, bot: str) -> Incoming:
    text, _ = typed(payload.get("text", ""), bot)
    if payload["command"] != ANY_COMMAND:
        text = f"{payload['command'].removeprefix('/')} {text}".strip()
    key = f"command:{payload['trigger_id']}"
    command = _from(payload["user_id"], payload["channel_id"], key, text, datetime.now(UTC))
    return replace(command, addressed=True)


def _press(payload: Json) -> Incoming:
    user, channel, action = payload["user"]["id"], payload["channel"]["id"], payload["actions"][0]
    key = f"button:{channel}:{user}:{action['action_ts']}"
    return replace(
        _from(user, channel, key, action["value"], _time(action["action_ts"])),
        thread=payload.get("message", {}).get("thread_ts"),
        addressed=True,
        button=action["value"],
    )


def _from(user: str, channel: str, key: str, text: str, sent_at: datetime) -> Incoming:
    # Posting to a user's id reaches their direct messages, so a person has only the one address.
    sender, group = Address("slack", user), not channel.startswith("D")
    return Incoming(key, sender, Address("slack", channel) if group else sender, text, sent_at, group=group)


def _time(ts: str) -> datetime:
    return datetime.fromtimestamp(float(ts), UTC)
