"""A RapidSMS project with one `tag` handler. It runs in an environment of its own."""
