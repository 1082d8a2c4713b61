class UserError(Exception):
    """A mistake by whoever runs mcibot. Its text names the file, the place and the cause."""
