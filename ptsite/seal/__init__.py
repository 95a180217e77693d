"""Keys and sealed files. The manual specifies the format."""
