"""The code families. Each validates its parameters and hands a description to the core."""

from .alternant import Alternant
from .batch import BatchCode
from .code import Code
from .cyclic import BCH, ReedSolomon
from .distances import DistanceBounds
from .evaluation import EvaluationCode, LocalRepair
from .generalized_goppa import GeneralizedGoppa
from .goppa import Goppa
from .grs import GRS
from .interleaved import Interleaved
from .lifted import LiftedRS, QuadraticLiftedRS, ReedMuller
from .linear import LinearCode
from .linearized import Gabidulin, LinearizedRS
from .list_decoder import CodewordList, ListDecoder
from .polycyclic import Factorization, Polycyclic
from .quantum import QuantumCode
from .result import DecodeResult
from .subspaces import AADFamily, Witness
from .support import SupportConstraints, SupportedCode

__all__ = [
    "BCH",
    "GRS",
    "AADFamily",
    "Alternant",
    "BatchCode",
    "Code",
    "CodewordList",
    "DecodeResult",
    "DistanceBounds",
    "EvaluationCode",
    "Factorization",
    "Gabidulin",
    "GeneralizedGoppa",
    "Goppa",
    "Interleaved",
    "LiftedRS",
    "LinearCode",
    "LinearizedRS",
    "ListDecoder",
    "LocalRepair",
    "Polycyclic",
    "QuadraticLiftedRS",
    "QuantumCode",
    "ReedMuller",
    "ReedSolomon",
    "SupportConstraints",
    "SupportedCode",
    "Witness",
]
