"""Measurements of speed, size and quality. `python -m benchmarks` prints the main table."""
