"""bchlib, the BCH codec of the Linux kernel. Its code is shortened to whole bytes."""

import random
import time

import bchlib


class Frames:
    """Random data with bchlib's parity, and the same with so many wrong bits in the data."""

    def __init__(self, m, t, errors, count, data_bytes=None):
        self.codec, rng = bchlib.BCH(t, m=m), random.Random(1)
        size = data_bytes or (self.codec.n - self.codec.ecc_bits) // 8
        self.data = [rng.randbytes(size) for _ in range(count)]
        self.parities = [self.codec.encode(data) for data in self.data]
        self.corrupted = [bytearray(data) for data in self.data]
        for data in self.corrupted:
            for bit in rng.sample(range(8 * size), errors):
                data[bit // 8] ^= 1 << bit % 8

    def encode(self):
        encode = self.codec.encode
        return [encode(data) for data in self.data]

    def decode(self):
        """Corrects copies of the frames, checks them, and returns the seconds."""
        pairs = zip(self.corrupted, self.parities, strict=True)
        frames = [(bytearray(data), bytearray(parity)) for data, parity in pairs]
        decode, correct, start = self.codec.decode, self.codec.correct, time.perf_counter()
        for data, parity in frames:
            if decode(data, parity):
                correct(data, parity)
        seconds = time.perf_counter() - start
        assert [data for data, _ in frames] == self.data
        return seconds
