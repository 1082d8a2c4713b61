"""Finds and downloads the audio clip in a Slack post."""

from urllib.parse import urlsplit

import aiohttp

from adapters.channels.faults import attempt
from adapters.channels.settings import Settings
from adapters.channels.slack.inbound import Json
from adapters.speech.notes import LARGEST, Recording
from bot.channel import TryLater, Unreachable
from prompts import say

SCOPE = "files:read"
_FILE_HOST = ("https", "files.slack.com")


def recording_in(post: Json) -> Recording | None:
    """Only a post that is one clip and nothing else: of two, one would go unheard."""
    match post.get("files"):
        case [{"url_private": str(url), "mimetype": str(kind)} as file] if kind.startswith("audio/"):
            return Recording(url, (file.get("duration_ms") or 0) / 1000, file.get("size") or 0)
    return None


async def download(settings: Settings, url: str) -> bytes:
    # A shared file can name any address, and the request carries the bot's token.
    if urlsplit(url)[:2] not in (_FILE_HOST, urlsplit(settings.mcibot_slack_api_url)[:2]):
        raise Unreachable(say("speech.foreign_file"))
    headers = {"Authorization": f"Bearer {settings.slack_bot_token.get_secret_value()}"}
    async with (
        attempt("Slack", settings.mcibot_provider_timeout),
        aiohttp.ClientSession(headers=headers, trust_env=True) as session,
        session.get(url, allow_redirects=False) as response,
    ):
        if response.status != 200:  # Without the scope, Slack redirects to its sign-in page.
            passing = response.status == 429 or response.status >= 500
            raise (TryLater if passing else Unreachable)(say("speech.file_refused", status=response.status))
        audio = bytearray()
        async for chunk in response.content.iter_any():
            audio += chunk
            if len(audio) > LARGEST:
                raise Unreachable(say("speech.file_too_large"))
        return bytes(audio)
