"""The steps of a round, and of the repository around it. Commands are a thin layer over them."""
