"""bchlib, the BCH codec of the Linux kernel. Its code is shortened to whole bytes."""

import random
import time

import bchlib


def decoder(m, t, count):
    """A function that decodes `count` words with t errors, checks them, and returns its seconds."""
    codec, rng = bchlib.BCH(t, m=m), random.Random(1)
    size = (codec.n - codec.ecc_bits) // 8
    messages = [rng.randbytes(size) for _ in range(count)]
    received = []
    for message in messages:
        data = bytearray(message)
        for bit in rng.sample(range(8 * size), t):
            data[bit // 8] ^= 1 << bit % 8
        received.append((bytes(data), codec.encode(message)))

    def run():
        words = [(bytearray(data), bytearray(parity)) for data, parity in received]
        decode, correct, start = codec.decode, codec.correct, time.perf_counter()
        for data, parity in words:
            decode(data, parity)
            correct(data, parity)
        seconds = time.perf_counter() - start
        assert [data for data, _ in words] == messages
        return seconds

    return run
