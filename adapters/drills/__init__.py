"""Exercises after real incidents, in which simulated people fill every role that no player takes."""
