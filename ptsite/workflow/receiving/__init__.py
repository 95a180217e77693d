"""Receiving what laboratories sent. `read/results/counting.py` decides which of it counts."""
