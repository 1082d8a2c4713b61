"""The ledger: events, and the state that is their fold. It records facts and decides nothing."""
