"""Approving and issuing reports and certificates."""
