"""Numbers of subspaces."""

import math


def gaussian_binomial(n: int, k: int, q: int) -> int:
    """The number of subspaces of dimension k in GF(q)ⁿ."""
    if not 0 <= k <= n:
        return 0
    k = min(k, n - k)
    above: int = math.prod(q ** (n - i) - 1 for i in range(k))
    below: int = math.prod(q ** (i + 1) - 1 for i in range(k))
    return above // below
