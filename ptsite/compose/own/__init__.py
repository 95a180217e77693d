"""What one laboratory sees of its own results."""
