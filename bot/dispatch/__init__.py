"""From a message to its commands: who sent it, whether it is for the bot, and what each line is."""
