"""Every way in and out. Adapters translate; they hold no rules."""
