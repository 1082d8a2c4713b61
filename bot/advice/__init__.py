"""Where each waiting patient could go, and why. `situation` reads the ledger; `planner` is pure."""
