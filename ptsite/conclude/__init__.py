"""A round's one Outcome, and history across outcomes."""
