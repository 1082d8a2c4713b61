"""The board and its sign-in. What may be seen, and by whom, is decided in `bot.board`."""
