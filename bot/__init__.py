"""The rules, and the desk and courier that carry them out."""
