"""What a coordinator does to the repository."""
