"""Seeded damage to files. `FUZZ_ROUNDS` sets how much."""

import os
import random

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 300))
PIECES = (
    [*b"\",;\t\r\n\0\xff\xfe#=[]{}.-+e09x' "],
    [b"1e99", b"9" * 50, b"nan", b"0x", b"..", b"\xc2\xb2", b"\xd9\xa3"],
)


def damaged(data, seed):
    rng, data = random.Random(seed), bytearray(data)
    for _ in range(rng.randint(1, 3)):
        start, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        pieces = [
            bytes([rng.choice(PIECES[0])]),
            rng.choice(PIECES[1]),
            data[other : other + 30],
            b"",
        ]
        data[start : start + rng.choice([0, 1, 1, 5, 40])] = rng.choice(pieces)
    return data
