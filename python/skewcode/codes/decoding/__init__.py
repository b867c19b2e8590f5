"""Decoders that need no algebraic structure, and those that are made of other decoders."""
