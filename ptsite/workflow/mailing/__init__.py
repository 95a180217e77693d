"""Writing to the laboratories of a round."""
