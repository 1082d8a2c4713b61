"""Voice notes to text, on this machine. Only `notes` can be imported without the `voice` extra."""

import os

# Both report their use to their makers by default. Each reads its switch when it is first imported.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
