"""Recovers what a person typed from what Slack's client made of it."""

import re
from collections.abc import Iterator
from typing import Any

_TOKEN = re.compile(r"<([^<>|]*)(?:\|([^<>]*))?>")
_SKIN_TONE = re.compile(r":skin-tone-\d:")


def _between(mark: str) -> re.Pattern[str]:
    """Slack formats only between marks that hug their text and stand outside any word."""
    return re.compile(rf"(?<![^\W_])[{mark}](?!\s)([^{mark}\n]+)(?<!\s)[{mark}](?![^\W_])")


_STRUCK = _between("~")
_STYLES = [_between(mark) for mark in "`*_"]


def typed(text: str, bot: str, blocks: object = None) -> tuple[str, bool]:
    """The plain text, and whether it addresses the bot."""
    text, mentions = re.subn(rf"<@{re.escape(bot)}(?:\|[^<>]*)?>[:,]? ?", "", text)
    # Left as names, a thumbs-up (:+1:) would read as the answer 1.
    for name, emoji in dict(_emoji(blocks)).items():
        text = _SKIN_TONE.sub("", text).replace(f":{name}:", emoji)
    text = _TOKEN.sub(_label, text).replace("```", "")
    # Struck-out words are withdrawn: "to ~SVH~ VCMC" must not send anyone to SVH.
    text = _STRUCK.sub("", text)
    for style in _STYLES:
        text = style.sub(r"\1", text)
    text = unescape(text).strip()
    return text.removeprefix("/"), bool(mentions) or text.startswith("/")


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescape(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def _label(token: re.Match[str]) -> str:
    target, label = token[1], token[2]
    if target.startswith(("@", "#")):
        return target[0] + (label or target[1:])
    if target.startswith("!"):
        return label or "@" + target[1:]
    return label or target.removeprefix("tel:").removeprefix("mailto:")


def _emoji(node: Any) -> Iterator[tuple[str, str]]:
    """The name and the characters of each emoji in a message's rich text."""
    if isinstance(node, list):
        for child in node:
            yield from _emoji(child)
    elif isinstance(node, dict):
        if node.get("type") == "emoji" and node.get("unicode"):
            yield node["name"], "".join(chr(int(point, 16)) for point in node["unicode"].split("-"))
        yield from _emoji(node.get("elements"))
