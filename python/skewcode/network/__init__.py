"""Network coding: distributed codes for several sources, and generalized combination networks."""

from .combination import CombinationNetwork, Solution, covering_grassmannian_code
from .distributed import Delivery, DistributedCode
from .plan import Plan, design

__all__ = [
    "CombinationNetwork",
    "Delivery",
    "DistributedCode",
    "Plan",
    "Solution",
    "covering_grassmannian_code",
    "design",
]
