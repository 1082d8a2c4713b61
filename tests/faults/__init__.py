"""Runs the real `mcibot serve` against the emulated providers, and breaks things."""
