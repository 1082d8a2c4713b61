"""Lays a parcel out as Telegram messages. Nothing in it is ever read as markup."""

from html import escape
from typing import Any

from telegram import InlineKeyboardButton, InlineKeyboardMarkup, LinkPreviewOptions
from telegram.constants import InlineKeyboardButtonLimit, MessageLimit, ParseMode

from adapters.channels.pages import paginate
from bot.channel import File, Parcel
from bot.messages import Button, Sheet


def messages(parcel: Parcel) -> list[dict[str, Any]]:
    """The arguments of each sendMessage."""
    *first, last = paginate(parcel, MessageLimit.MAX_TEXT_LENGTH, _utf16_length)
    return [
        *(_message(parcel, page) for page in first),
        {**_message(parcel, last), "reply_markup": _keyboard(parcel.buttons)},
    ]


def document(parcel: Parcel, file: File) -> dict[str, Any]:
    """The arguments of sendDocument."""
    caption = parcel.text[: MessageLimit.CAPTION_LENGTH // 2]  # Even if every character counts as two.
    return {"chat_id": parcel.address.id, "document": file.content, "filename": file.name, "caption": caption}


def _message(parcel: Parcel, page: Sheet) -> dict[str, Any]:
    laid_out = bool(page.title or page.table)
    return {
        "chat_id": parcel.address.id,
        "message_thread_id": int(parcel.thread) if parcel.thread else None,
        "text": _html(page) if laid_out else page.notes,
        "parse_mode": ParseMode.HTML if laid_out else None,
        # To show a preview, Telegram would fetch a sign-in link.
        "link_preview_options": LinkPreviewOptions(is_disabled=True),
    }


def _html(page: Sheet) -> str:
    parts = (("<b>{}</b>", page.title), ("<pre>{}</pre>", page.table), ("{}", page.notes))
    return "\n".join(form.format(escape(text, quote=False)) for form, text in parts if text)


def _keyboard(buttons: tuple[Button, ...]) -> InlineKeyboardMarkup | None:
    """A value is never cut to fit: it could then name another option. The text is complete by itself."""
    limit = InlineKeyboardButtonLimit.MAX_CALLBACK_DATA
    if not buttons or any(len(button.value.encode()) > limit for button in buttons):
        return None
    # One to a row, for gloved thumbs.
    return InlineKeyboardMarkup.from_column(
        [InlineKeyboardButton(button.label, callback_data=button.value) for button in buttons]
    )


def _utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", errors="replace")) // 2
