"""`mcibot demo`: a drill in the terminal and the browser, with simulated hospitals."""
