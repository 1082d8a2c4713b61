"""faster-whisper, on one thread, told what a patient report sounds like."""

import logging
from collections.abc import Sequence

import numpy as np
from faster_whisper import WhisperModel  # type: ignore[import-untyped]
from faster_whisper.vad import VadOptions, collect_chunks, get_speech_timestamps  # type: ignore[import-untyped]

from adapters.speech.audio import Samples, decode
from adapters.speech.models import folder_of, lack
from adapters.speech.notes import Unheard
from bot.messages import Speech
from bot.region.model import Hospital
from prompts import say

log = logging.getLogger(__name__)

_WINDOW = 28  # Seconds. The model hears 30 at a time, so a longer note is cut where the speaker paused.
_PAUSES = VadOptions(min_silence_duration_ms=700, max_speech_duration_s=_WINDOW, min_speech_duration_ms=250)
_BEAMS = 3
_LEAST_FRAMES, _SPARE_FRAMES = 1500, 400  # A hundred to the second.


class _Model(WhisperModel):  # type: ignore[misc]
    def encode(self, features: Samples) -> object:
        """Most of the time goes on padding a short note to 30 seconds. Half as much does as well."""
        spoken = np.count_nonzero(features.any(axis=0))
        frames = max(_LEAST_FRAMES, int(spoken) + _SPARE_FRAMES)
        return super().encode(np.ascontiguousarray(features[:, :frames]))


class Whisper:
    def __init__(self, model: str) -> None:
        if fault := lack(model):
            log.error(fault)
            raise Unheard(Speech.UNAVAILABLE)
        self._model = _Model(str(folder_of(model)), device="cpu", compute_type="int8", cpu_threads=1)
        logging.getLogger("faster_whisper").setLevel(logging.WARNING)
        # Left to write digits, the model regroups them: "two, four, six" becomes 246.
        vocabulary = self._model.hf_tokenizer.get_vocab()
        digits = [id for token, id in vocabulary.items() if token.lstrip("Ġ").isdecimal()]
        self._suppressed = [-1, *digits]  # -1 stands for the model's own list.

    def transcribe(self, audio: bytes, hospitals: Sequence[Hospital]) -> str:
        samples = decode(audio)
        # Given only static, the model makes up a report in the style of its prompt.
        if not (spans := get_speech_timestamps(samples, _PAUSES)):
            raise Unheard(Speech.SILENCE)
        windows, _ = collect_chunks(samples, spans, max_duration=_WINDOW)
        prompt = say("speech.prompt", hospitals=hospitals)
        words = " ".join(self._words(window, prompt) for window in windows if len(window)).strip()
        if not words:
            raise Unheard(Speech.SILENCE)
        return words

    def _words(self, window: Samples, prompt: str) -> str:
        segments, _ = self._model.transcribe(
            window,
            language="en",
            initial_prompt=prompt,
            suppress_tokens=list(self._suppressed),
            beam_size=_BEAMS,
            temperature=0,  # The same clip always gives the same words.
            without_timestamps=True,
        )
        return " ".join(segment.text.strip() for segment in segments)
