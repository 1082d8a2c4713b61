"""The figures of the after-action report."""
