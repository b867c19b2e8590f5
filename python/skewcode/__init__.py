"""Codes from skew and multivariate polynomials, with very fast decoding simulation.

The public interface is what `__all__` lists here, in `channels` and in `linalg`.

>>> code = sc.ReedSolomon(255, 223)
>>> sc.simulate(code, sc.channels.Burst(16), max_trials=10_000).errors
0
"""

import sys as _sys

from . import _core
from .algebra import (
    GF,
    Derivation,
    Endomorphism,
    Extension,
    FieldArray,
    FiniteRing,
    RingArray,
    SkewPolynomial,
    SkewRing,
    linalg,
)
from .codes import (
    BCH,
    GRS,
    Alternant,
    Code,
    DecodeResult,
    Goppa,
    Interleaved,
    LinearCode,
    ReedSolomon,
)
from .errors import NotInvertibleError, TooLargeError
from .plot import plot
from .simulation import SimulationInterrupted, Stats, Trial, channels, replay, simulate, sweep

__all__ = [
    "BCH",
    "GF",
    "GRS",
    "Alternant",
    "Code",
    "DecodeResult",
    "Derivation",
    "Endomorphism",
    "Extension",
    "FieldArray",
    "FiniteRing",
    "Goppa",
    "Interleaved",
    "LinearCode",
    "NotInvertibleError",
    "ReedSolomon",
    "RingArray",
    "SimulationInterrupted",
    "SkewPolynomial",
    "SkewRing",
    "Stats",
    "TooLargeError",
    "Trial",
    "channels",
    "linalg",
    "plot",
    "replay",
    "simulate",
    "sweep",
]

__version__ = _core.version()

# So that `from skewcode.channels import Burst` works as well as `skewcode.channels.Burst`.
_sys.modules.update({f"{__name__}.channels": channels, f"{__name__}.linalg": linalg})
