"""Keys for the random streams of the core, the same on every platform and in every release."""

import hashlib
import json
import secrets
import struct

from . import _checks

Key = tuple[int, ...]


def stream_key(seed: int | None, *purpose: object) -> Key:
    """256 bits from a seed and what it is used for. Without a seed they are unpredictable."""
    number = secrets.randbits(128) if seed is None else _checks.integer("seed", seed)
    return struct.unpack("<4Q", hashlib.sha256(json.dumps([number, *purpose]).encode()).digest())
