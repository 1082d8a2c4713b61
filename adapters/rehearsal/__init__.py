"""The desk on a simulated clock, with no channel attached: transcripts, replay and the demo."""
