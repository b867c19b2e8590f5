"""Compiling the loops around C and C++ libraries, and calling them."""

import ctypes
import functools
import subprocess
import tempfile
from pathlib import Path

import numpy as np

PACKAGES = "libfec-dev libgf-complete-dev libisal-dev libm4rie-dev libm4ri-dev libntl-dev"
#: For each source file, its compiler and its libraries.
_BUILDS = {
    "native.c": ("cc", ["fec", "gf_complete"]),
    "libraries.cpp": ("c++", ["ntl", "m4rie", "m4ri", "isal"]),
}


@functools.cache
def _library(source):
    compiler, libraries = _BUILDS[source]
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "peer.so")
        command = [compiler, "-O3", "-march=native", "-shared", "-fPIC", "-o", target]
        command += [Path(__file__).with_name(source), *(f"-l{name}" for name in libraries)]
        if subprocess.run(command).returncode:
            raise RuntimeError(f"the C peers are missing; on Debian: apt-get install {PACKAGES}")
        return ctypes.CDLL(target)


def call(source, name, *arguments):
    """The seconds that a function returns. It takes arrays and integers, with 0 for no array."""
    function = getattr(_library(source), name)
    function.restype = ctypes.c_double
    return function(
        *(
            ctypes.c_void_p(a.ctypes.data) if isinstance(a, np.ndarray) else ctypes.c_long(a)
            for a in arguments
        )
    )
