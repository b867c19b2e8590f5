"""Error rates far below what plain simulation reaches.

`methods` chooses among four. `bounded` is exact, `by_weight` runs the real decoder on strata of
weights, and `concatenated` joins those two. `joint` adds up the weights of joint decoding, at each
of which `weight` estimates the rate from the `strata` of a `setting` that `sampling` looks into.
"""

from .estimate import estimate_rare
from .result import RareEstimate

__all__ = ["RareEstimate", "estimate_rare"]
