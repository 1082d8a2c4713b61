"""Synthetic voice notes. `python -m tests.speech` downloads the voices and the model that the tests use."""

import adapters.speech  # noqa: F401  Turns telemetry off before Piper loads ONNX Runtime.
