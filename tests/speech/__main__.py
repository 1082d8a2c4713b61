import sys

from huggingface_hub import hf_hub_download

from adapters.speech.__main__ import fetch
from adapters.speech.models import lack
from tests.speech.voices import MODEL, REPOSITORY, VOICES, hub_path

if lack(MODEL):
    fetch(MODEL)
for name in VOICES if "--all-voices" in sys.argv else VOICES[:1]:
    hf_hub_download(REPOSITORY, f"{hub_path(name)}.json")
    hf_hub_download(REPOSITORY, hub_path(name))
