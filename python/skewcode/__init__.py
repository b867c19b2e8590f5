"""Codes from skew and multivariate polynomials, with very fast decoding simulation.

The public interface is what `__all__` lists here, and in the modules that it lists.

>>> code = sc.ReedSolomon(255, 223)
>>> sc.simulate(code, sc.channels.Burst(16), max_trials=10_000).errors
0
"""

import sys as _sys

from . import _core, bounds, network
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
    metrics,
)
from .codes import (
    BCH,
    GRS,
    Alternant,
    Code,
    DecodeResult,
    Gabidulin,
    Goppa,
    Interleaved,
    LinearCode,
    LinearizedRS,
    ReedSolomon,
    SupportConstraints,
    SupportedCode,
)
from .errors import NotInvertibleError, TooLargeError
from .plot import plot, plot_gap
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
    "Gabidulin",
    "Goppa",
    "Interleaved",
    "LinearCode",
    "LinearizedRS",
    "NotInvertibleError",
    "ReedSolomon",
    "RingArray",
    "SimulationInterrupted",
    "SkewPolynomial",
    "SkewRing",
    "Stats",
    "SupportConstraints",
    "SupportedCode",
    "TooLargeError",
    "Trial",
    "bounds",
    "channels",
    "linalg",
    "metrics",
    "network",
    "plot",
    "plot_gap",
    "replay",
    "simulate",
    "sweep",
]

__version__ = _core.version()

# So that `from skewcode.channels import Burst` works as well as `skewcode.channels.Burst`.
_sys.modules.update(
    {f"{__name__}.{name}": globals()[name] for name in ("channels", "linalg", "metrics")}
)
