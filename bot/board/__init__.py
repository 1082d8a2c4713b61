"""What the board shows to whom. Every picture is a copy, so it can be drawn while the ledger moves on.

Nothing here reads `Incident.identities`, and typed text appears only where a notice would carry it too.
"""
