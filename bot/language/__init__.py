"""Reading what people type. Each reader accounts for every word: as a field, as kept text, or as a doubt."""
