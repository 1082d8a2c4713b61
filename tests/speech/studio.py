"""Speaks a text as it would sound through a handheld radio, and packs it as a phone would."""

import json
from functools import cache
from io import BytesIO
from pathlib import Path

import av
import numpy as np
import onnxruntime
from piper import PiperConfig, PiperVoice, SynthesisConfig

from tests.speech.voices import VOICES, voice_file

RATE = 22_050
BAND = (300, 3000)  # Hertz.


@cache
def _voice(name):
    path, options = voice_file(name), onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    config = PiperConfig.from_dict(json.loads(Path(f"{path}.json").read_text("utf-8")))
    return PiperVoice(onnxruntime.InferenceSession(path, options), config)


def speak(text, voice=VOICES[0], slowness=1.1):
    """Piper's own randomness is off, so that a text always gives the same sound."""
    style = SynthesisConfig(length_scale=slowness, noise_scale=0, noise_w_scale=0)
    pieces = [silence(0.4)]
    for sentence in _voice(voice).synthesize(text, style):
        pieces += [sentence.audio_float_array, silence(0.4)]
    return np.concatenate(pieces)


def silence(seconds):
    return np.zeros(round(seconds * RATE), np.float32)


def static(length, seed=0):
    noise = _in_band(np.random.default_rng(seed).standard_normal(length))
    return noise / noise.std()


def through_radio(samples, decibels=15, seed=0):
    """`decibels` is the ratio of signal to noise within the band, over the whole clip."""
    speech = _in_band(samples)
    mixed = speech + static(len(speech), seed) * speech.std() / 10 ** (decibels / 20)
    return 0.9 * mixed / np.abs(mixed).max()


def _in_band(samples):
    spectrum, hertz = np.fft.rfft(samples), np.fft.rfftfreq(len(samples), 1 / RATE)
    return np.fft.irfft(spectrum * ((hertz >= BAND[0]) & (hertz <= BAND[1])), len(samples))


def pack(samples, container="ogg", codec="libopus"):
    """Telegram sends Opus in Ogg. Slack sends Opus in WebM, or AAC in MP4."""
    frame = av.AudioFrame.from_ndarray(samples.astype(np.float32)[None], format="flt", layout="mono")
    frame.sample_rate, frame.pts = RATE, 0
    packed = BytesIO()
    with av.open(packed, "w", container) as file:
        stream = file.add_stream(codec, rate=48_000, layout="mono", bit_rate=32_000)
        file.mux([*stream.encode(frame), *stream.encode(None)])
    return packed.getvalue()
