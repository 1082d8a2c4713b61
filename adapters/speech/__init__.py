"""Voice notes to text, on this machine. Only `notes` can be imported without the `voice` extra."""
