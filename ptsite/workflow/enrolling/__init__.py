"""Enrolling laboratories in a round."""
