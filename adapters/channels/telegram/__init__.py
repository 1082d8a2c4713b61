"""Telegram, in groups and private chats: long polling in, the Bot API out."""

from adapters.channels.telegram.channel import Telegram

__all__ = ["Telegram"]
