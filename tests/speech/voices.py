"""Which model and Piper voices the tests use, and whether this machine has them."""

from importlib.util import find_spec

from adapters.speech.models import lack

MODEL = "small"
REPOSITORY = "rhasspy/piper-voices"
VOICES = ("en_US-ljspeech-medium", "en_US-john-medium", "en_GB-cori-high")


def hub_path(name):
    return f"en/{name.replace('-', '/')}/{name}.onnx"


def voice_file(name):
    """None if it has not been downloaded."""
    from huggingface_hub import try_to_load_from_cache

    return try_to_load_from_cache(REPOSITORY, hub_path(name))


def what_is_missing():
    if not (find_spec("faster_whisper") and find_spec("piper")):
        return "needs the voice extra and piper-tts"
    if not voice_file(VOICES[0]):
        return "needs a Piper voice: run python -m tests.speech"
    return lack(MODEL) and "needs a speech model: run python -m tests.speech"
