"""Minimum distances and weight distributions of linear codes."""
