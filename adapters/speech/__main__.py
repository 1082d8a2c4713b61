"""`python -m adapters.speech small` puts a model on disk. The service itself never downloads one."""

import argparse
import shutil
from importlib.util import find_spec
from pathlib import Path

from adapters.speech.models import NAMES, folder_of, lack
from prompts import say

_NEEDED = ["config.json", "generation_config.json", "tokenizer.json", "model.safetensors"]


def fetch(model: str) -> None:
    from huggingface_hub import snapshot_download

    from adapters.speech.convert import convert

    source = Path(snapshot_download(f"openai/whisper-{model}", allow_patterns=_NEEDED))
    folder = folder_of(model)
    unfinished = folder.with_suffix(".part")  # An interrupted run must not look like a model.
    unfinished.mkdir(parents=True, exist_ok=True)
    convert(source, unfinished)
    shutil.rmtree(folder, ignore_errors=True)
    unfinished.rename(folder)


def main() -> None:
    parser = argparse.ArgumentParser("python -m adapters.speech", description=say("speech.fetch_help"))
    parser.add_argument("model", choices=NAMES)
    model = parser.parse_args().model
    if not find_spec("faster_whisper"):
        parser.error(say("speech.no_extra"))
    if lack(model):
        try:
            fetch(model)
        except OSError as error:
            parser.error(say("speech.fetch_failed", error=error))
    print(say("speech.fetched", model=model, folder=folder_of(model)))


if __name__ == "__main__":
    main()
