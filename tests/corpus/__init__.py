"""Messages as hurried people type them, each with what it means, and a score for the reader."""
