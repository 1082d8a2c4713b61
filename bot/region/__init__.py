"""The region: its hospitals, its people and its county's plan."""
