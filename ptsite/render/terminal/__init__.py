"""Plain text for the coordinator's terminal."""
