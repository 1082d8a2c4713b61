"""`mcibot demo`: a drill in the terminal, with simulated hospitals."""
