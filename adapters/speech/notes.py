"""What the chat channels call when a message is a recording."""

import asyncio
import logging
from collections import OrderedDict
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Protocol

from bot.channel import Intake, SendError
from bot.messages import LONGEST_VOICE_NOTE, Incoming, Speech
from bot.region.model import Hospital

log = logging.getLogger(__name__)

LARGEST = 12_000_000  # Bytes: a minute of uncompressed stereo.
_REMEMBERED = 200

Hospitals = Callable[[], Sequence[Hospital]]
Download = Callable[[], Awaitable[bytes]]


class Unheard(Exception):
    def __init__(self, why: Speech) -> None:
        self.why = why


class Recogniser(Protocol):
    def transcribe(self, audio: bytes, hospitals: Sequence[Hospital]) -> str:
        """Blocks for seconds. Raises Unheard."""


@dataclass(frozen=True, slots=True)
class Recording:
    """As the provider describes it. The sender's app made up the length, so it is measured again."""

    file: str
    seconds: float = 0
    size: int = 0


class VoiceNotes:
    def __init__(self, model: str, intake: Intake, hospitals: Hospitals) -> None:
        self.model = model
        self.recogniser: Recogniser | None = None  # Loaded by the first note.
        self._intake = intake
        self._hospitals = hospitals
        self._thread = ThreadPoolExecutor(1, "speech")  # One note at a time leaves a core for the ledger.
        self._recent: OrderedDict[str, asyncio.Task[Incoming]] = OrderedDict()

    async def hear(self, message: Incoming, recording: Recording, download: Download) -> Incoming:
        """The message with its words, or with the reason why there are none."""
        if message.sender.id not in await self._intake.chats(message.sender.channel):
            return message  # A stranger gets no time on the processor.
        # Slack delivers again after three seconds, which is before the first delivery has been heard.
        if message.key not in self._recent:
            self._recent[message.key] = asyncio.create_task(self._hear(message, recording, download))
            if len(self._recent) > _REMEMBERED:
                self._recent.popitem(last=False)
        return await asyncio.shield(self._recent[message.key])

    async def _hear(self, message: Incoming, recording: Recording, download: Download) -> Incoming:
        try:
            return replace(message, text=await self._words(recording, download), speech=Speech.WORDS)
        except Unheard as unheard:
            return replace(message, speech=unheard.why)
        except SendError as error:
            log.warning("A voice note could not be downloaded: %s", error)
            return replace(message, speech=Speech.NOT_FETCHED)
        except Exception:  # The speaker must still be told to type it.
            log.exception("Speech recognition failed. Run `mcibot doctor`")
            return replace(message, speech=Speech.UNAVAILABLE)

    async def _words(self, recording: Recording, download: Download) -> str:
        if not self.model:
            raise Unheard(Speech.UNAVAILABLE)
        if recording.seconds > LONGEST_VOICE_NOTE or recording.size > LARGEST:
            raise Unheard(Speech.TOO_LONG)
        audio, loop = await download(), asyncio.get_running_loop()
        return await loop.run_in_executor(self._thread, self._transcribe, audio, self._hospitals())

    def _transcribe(self, audio: bytes, hospitals: Sequence[Hospital]) -> str:
        if self.recogniser is None:
            from adapters.speech.whisper import Whisper

            self.recogniser = Whisper(self.model)
        return self.recogniser.transcribe(audio, hospitals)
