"""Two real direwolf modems, joined by their audio. No sound card and no transmitter is involved."""
