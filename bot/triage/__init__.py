"""START, JumpSTART and SALT as pure functions of what a responder has found."""
