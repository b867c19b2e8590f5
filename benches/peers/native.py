"""libfec, gf-complete, M4RIE and our plain enumeration. Each function returns its result and the
seconds it took."""

import ctypes
import functools
import subprocess
import tempfile
from pathlib import Path

import numpy as np

PACKAGES = "libfec-dev libgf-complete-dev libm4rie-dev libm4ri-dev"
#: gf-complete's default modulus for each degree.
GF_COMPLETE_MODULI = {8: 0x11D, 16: 0x1100B, 32: 0x1_0040_0007, 64: 2**64 + 0x1B}


@functools.cache
def _library():
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(__file__).with_suffix(".c"), Path(folder, "native.so")
        command = ["cc", "-O3", "-march=native", "-shared", "-fPIC", source, "-o", target]
        if subprocess.run([*command, "-lfec", "-lgf_complete", "-lm4rie", "-lm4ri"]).returncode:
            raise RuntimeError(f"the C peers are missing; on Debian: apt-get install {PACKAGES}")
        return ctypes.CDLL(target)


def _call(name, *arguments):
    function = getattr(_library(), name)
    function.restype = ctypes.c_double
    return function(
        *(
            ctypes.c_void_p(a.ctypes.data) if isinstance(a, np.ndarray) else ctypes.c_long(a)
            for a in arguments
        )
    )


def fec(words, k, modulus, first_root=1, *, decode):
    """Decodes words, or fills in their parity."""
    m = modulus.bit_length() - 1
    words = np.array(words, np.uint8 if m <= 8 else np.uint32)
    count, n = words.shape
    return words, _call("fec_run", decode, m, modulus, first_root, n, k, words, count)


def gf_complete_products(a, b):
    out = np.ones_like(a)
    return out, _call("gf_products", 8 * a.itemsize, a, b, out, a.size)


def m4rie_rref(matrix, modulus, by_ple):
    matrix = np.array(matrix, np.uint8)
    return matrix, _call("m4rie_rref", by_ple, modulus, matrix, *matrix.shape)


def plain_enumeration(ring, n):
    """The number of dual-containing codes of length n over a ring of order 4."""
    count = np.zeros(1, np.int64)
    maps = (int(ring.base(2) * 2), ring.theta.images[1], ring.delta.images[1])
    seconds = sum(_call("plain_enumeration", *maps, n, r, count) for r in range(1, n // 2 + 1))
    return int(count[0]), seconds
