"""One package for each provider, all keeping the contract in bot.channel."""
