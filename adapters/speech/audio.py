"""A voice note's file to samples."""

from io import BytesIO

import av
import numpy as np
from numpy.typing import NDArray

from adapters.speech.notes import Unheard
from bot.messages import LONGEST_VOICE_NOTE, Speech

RATE = 16_000
Samples = NDArray[np.float32]

# FFmpeg also reads playlists, and would open whatever files and addresses one names.
_FORMATS = "ogg,webm,mp4,mp3,wav,aac,flac,amr"
_MOST_SAMPLES = (LONGEST_VOICE_NOTE + 1) * RATE  # Apps show whole seconds, rounded down.
_SLACK = 0.25  # Seconds.


def decode(audio: bytes) -> Samples:
    """Stops at the limit, since a small file can hold hours."""
    resampler = av.AudioResampler("flt", "mono", RATE)
    pieces, count = [], 0
    try:
        with av.open(BytesIO(audio), "r", options={"format_whitelist": _FORMATS}) as file:
            for frame in file.decode(audio=0):
                for piece in resampler.resample(frame):
                    pieces.append(piece.to_ndarray()[0])
                    count += piece.samples
                if count > _MOST_SAMPLES:
                    raise Unheard(Speech.TOO_LONG)
            # FFmpeg passes over a bad page of an Ogg file, and the words on either side would run together.
            promised = (file.duration or 0) / av.time_base if file.format.name == "ogg" else 0
    except (av.FFmpegError, LookupError, OSError, ValueError):
        raise Unheard(Speech.DAMAGED) from None
    if not pieces or count / RATE < promised - _SLACK:
        raise Unheard(Speech.DAMAGED)
    return np.concatenate(pieces, dtype=np.float32)
