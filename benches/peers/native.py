"""libfec, gf-complete and our plain enumeration. Each function returns its result and the seconds
it took."""

import functools

import numpy as np

from . import compiled

_call = functools.partial(compiled.call, "native.c")

#: gf-complete's default modulus for each degree.
GF_COMPLETE_MODULI = {8: 0x11D, 16: 0x1100B, 32: 0x1_0040_0007, 64: 2**64 + 0x1B}


def fec(words, k, modulus, first_root=1, *, decode):
    """Decodes words, or fills in their parity."""
    m = modulus.bit_length() - 1
    words = np.array(words, np.uint8 if m <= 8 else np.uint32)
    count, n = words.shape
    return words, _call("fec_run", decode, m, modulus, first_root, n, k, words, count)


def fec_ccsds(words):
    """Decodes words of the CCSDS code with the routine that is compiled for it alone."""
    words = np.array(words, np.uint8)
    return words, _call("fec_ccsds", words, len(words))


def gf_complete_products(a, b):
    out = np.ones_like(a)
    return out, _call("gf_products", 8 * a.itemsize, a, b, out, a.size)


def plain_enumeration(ring, n):
    """The number of dual-containing codes of length n over a ring of order 4."""
    count = np.zeros(1, np.int64)
    maps = (int(ring.base(2) * 2), ring.theta.images[1], ring.delta.images[1])
    seconds = sum(_call("plain_enumeration", *maps, n, r, count) for r in range(1, n // 2 + 1))
    return int(count[0]), seconds
