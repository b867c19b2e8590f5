"""What the other packages need of the networks beyond their public members. It is not for users."""

from .distributed import native_lifted, read_packets

__all__ = ["native_lifted", "read_packets"]
