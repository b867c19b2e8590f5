"""Complete searches for codes."""

from .dual_containing import dual_containing
from .tables import Cell, best_distances

__all__ = ["Cell", "best_distances", "dual_containing"]
