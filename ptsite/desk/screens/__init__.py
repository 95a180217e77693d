"""A module for each screen, with what it shows and what its buttons call."""
