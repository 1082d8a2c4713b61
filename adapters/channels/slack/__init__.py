"""Slack, in channels and direct messages: Socket Mode in, the Web API out."""

from adapters.channels.slack.channel import Slack

__all__ = ["Slack"]
