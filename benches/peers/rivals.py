"""The outside decoders that several benchmarks share, each as a list of its ways."""

import numpy as np
import skewcode as sc

from . import linux_bch, native
from .checked import checked

WORDS = 512


def transmit(code, errors, count):
    """Random codewords, and plain arrays of them with so many wrong positions."""
    sent = code.encode(code.field.random((count, *code.message_shape), seed=1))
    return sent, np.asarray(sc.channels.Burst(errors).apply(code, sent, seed=2).words)


def libfec(code, errors):
    """For RS(255,223) there is also the routine that is compiled for the CCSDS code alone."""
    sent, received = transmit(code, errors, WORDS)
    general = checked(lambda: native.fec(received, code.k, code.field.modulus, decode=True), sent)
    ways = [("libfec", general, WORDS)]
    if (code.n, code.k) == (255, 223):
        frames, noisy = transmit(sc.standards.ccsds(), errors, WORDS)
        ways.append(("libfec, CCSDS", checked(lambda: native.fec_ccsds(noisy), frames), WORDS))
    return ways


def bchlib(m, t, errors):
    return [("bchlib", linux_bch.Frames(m, t, errors, WORDS).decode, WORDS)]


def doing(work, ways):
    """The same as baselines, whose names say what work they do."""
    return [(f"{name}, {work}", run, items) for name, run, items in ways]
