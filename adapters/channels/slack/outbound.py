"""Lays a parcel out as Slack posts. Nothing in it is ever read as markup: `<!channel>` stays text."""

from typing import Any

from adapters.channels.pages import paginate, plain
from adapters.channels.slack.markup import escape
from bot.channel import File, Parcel
from bot.messages import Button, Sheet

Json = dict[str, Any]

MAX_TEXT = 3900
MAX_BUTTONS = 25
MAX_LABEL = 75


def posts(parcel: Parcel) -> list[Json]:
    """The arguments of each chat.postMessage."""
    *first, last = paginate(parcel, MAX_TEXT, lambda text: len(escape(text)))
    # The text is complete by itself, so buttons that Slack would refuse are left off.
    buttons = parcel.buttons if len(parcel.buttons) <= MAX_BUTTONS else ()
    return [*(_post(parcel, page, ()) for page in first), _post(parcel, last, buttons)]


def upload(parcel: Parcel, file: File) -> Json:
    return {"filename": file.name, "file": file.content, "initial_comment": escape(parcel.text)}


def _post(parcel: Parcel, page: Sheet, buttons: tuple[Button, ...]) -> Json:
    blocks = [_rich_text(page)] if page.title or page.table or buttons else []
    if buttons:
        blocks.append({"type": "actions", "elements": [_button(*each) for each in enumerate(buttons)]})
    return {
        "channel": parcel.address.id,
        "thread_ts": parcel.thread,
        "text": escape(plain(page)),
        "blocks": blocks or None,
        "mrkdwn": False,
        # To show a preview, Slack would fetch a sign-in link.
        "unfurl_links": False,
        "unfurl_media": False,
    }


def _rich_text(page: Sheet) -> Json:
    """Rich text is taken literally, and needs no escaping."""
    parts: list[tuple[str, Json]] = [
        ("rich_text_section", {"text": page.title, "style": {"bold": True}}),
        ("rich_text_preformatted", {"text": page.table}),
        ("rich_text_section", {"text": page.notes}),
    ]
    elements = [{"type": kind, "elements": [{"type": "text", **run}]} for kind, run in parts if run["text"]]
    return {"type": "rich_text", "elements": elements}


def _button(position: int, button: Button) -> Json:
    label = button.label if len(button.label) <= MAX_LABEL else button.label[: MAX_LABEL - 1] + "…"
    return {
        "type": "button",
        "action_id": f"option-{position}",
        "text": {"type": "plain_text", "text": label, "emoji": False},
        "value": button.value,
    }
