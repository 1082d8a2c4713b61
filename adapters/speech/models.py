"""Where a speech model is kept, and whether it is ready."""

import os
from importlib.util import find_spec
from pathlib import Path

from bot.channel import Finding
from prompts import say

NAMES = ("tiny", "base", "small", "medium")
_FILES = ("model.bin", "config.json", "tokenizer.json")  # Without the last, faster-whisper goes online.


def folder_of(model: str) -> Path:
    if model not in NAMES:
        return Path(model).expanduser()
    data = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share"
    return Path(data, "mcibot", f"whisper-{model}")


def lack(model: str) -> str | None:
    """What stands in the way of using the model, and what to do about it."""
    if not find_spec("faster_whisper"):
        return say("speech.no_extra")
    folder = folder_of(model)
    if missing := [name for name in _FILES if not (folder / name).is_file()]:
        return say("speech.no_model", folder=folder, missing=missing, model=model, names=NAMES)
    return None


def check(model: str) -> Finding:
    """Loads it, since a file that is there may still be cut short."""
    if fault := lack(model):
        return Finding(False, fault)
    try:
        from adapters.speech.whisper import Whisper

        Whisper(model)
    except Exception:  # Three libraries, each with errors of its own.
        return Finding(False, say("speech.unloadable", folder=folder_of(model)))
    return Finding(True, say("speech.ready", folder=folder_of(model)))
