"""Simulations as files and flags describe them."""

from .campaign import Campaign

__all__ = ["Campaign"]
