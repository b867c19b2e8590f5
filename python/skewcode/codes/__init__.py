"""The code families. Each validates its parameters and hands a description to the core."""

from .alternant import Alternant
from .code import Code
from .cyclic import BCH, ReedSolomon
from .distances import DistanceBounds
from .generalized_goppa import GeneralizedGoppa
from .goppa import Goppa
from .grs import GRS
from .interleaved import Interleaved
from .linear import LinearCode
from .linearized import Gabidulin, LinearizedRS
from .list_decoder import CodewordList, ListDecoder
from .polycyclic import Factorization, Polycyclic
from .quantum import QuantumCode
from .result import DecodeResult
from .support import SupportConstraints, SupportedCode

__all__ = [
    "BCH",
    "GRS",
    "Alternant",
    "Code",
    "CodewordList",
    "DecodeResult",
    "DistanceBounds",
    "Factorization",
    "Gabidulin",
    "GeneralizedGoppa",
    "Goppa",
    "Interleaved",
    "LinearCode",
    "LinearizedRS",
    "ListDecoder",
    "Polycyclic",
    "QuantumCode",
    "ReedSolomon",
    "SupportConstraints",
    "SupportedCode",
]
