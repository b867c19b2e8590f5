"""Binomial probabilities as natural logarithms, which do not underflow."""

import math

import numpy as np

from ...algebra.storage import Array

#: A tail is summed over so many standard deviations, and as many terms more.
_WINDOW = 50


def log_sum(logarithms: Array | list[float]) -> float:
    """The logarithm of a sum, from those of its terms."""
    return float(np.logaddexp.reduce(logarithms, initial=-math.inf))


def log_binomial(n: int | Array, p: float, counts: Array) -> Array:
    """For each count, that so many of n independent events of probability p happen."""
    from scipy.special import gammaln, xlog1py, xlogy

    others = np.maximum(n - counts, 0)
    ways = gammaln(n + 1) - gammaln(counts + 1) - gammaln(others + 1)
    return np.where(counts <= n, ways + xlogy(counts, p) + xlog1py(others, -p), -math.inf)


def log_tail(n: int, p: float, least: int) -> float:
    """That at least so many happen."""
    if least <= 0:
        return 0.0
    window = round(_WINDOW * (1 + math.sqrt(n * p * (1 - p))))
    if least > n * p:
        return log_sum(log_binomial(n, p, np.arange(least, min(n, least + window) + 1)))
    fewer = log_sum(log_binomial(n, p, np.arange(max(least - window, 0), least)))
    return math.log1p(-math.exp(fewer))


def log_beyond(n: int, errors: float, erasures: float, radius: int, distance: int) -> float:
    """That n symbols have t errors and e erasures with t > radius or 2t + e ≥ distance.

    `errors` is the probability of an error in a symbol that is not erased.
    """
    counts = np.arange(min(distance, n + 1) if erasures else 1)
    tails = [
        log_tail(n - e, errors, min(radius, (distance - 1 - e) // 2) + 1) for e in counts.tolist()
    ]
    terms = [*log_binomial(n, erasures, counts) + tails, log_tail(n, erasures, distance)]
    return min(log_sum(terms), 0.0)


def log_union_bound(distribution: list[int]) -> Array:
    """For each weight of a uniform error, a bound on that a binary codeword is as near as zero.

    `distribution` has the number of codewords of each weight. One is as near if the error covers
    at least half of it, and the overlap is hypergeometric.
    """
    n = len(distribution) - 1
    weights = np.arange(n + 1)[:, None]
    bounds = np.full(n + 1, -math.inf)
    for size in (size for size in range(1, n + 1) if distribution[size]):
        overlaps = np.arange((size + 1) // 2, size + 1)
        outside = weights - overlaps
        ways = log_binomial(size, 0.5, overlaps) + log_binomial(n - size, 0.5, np.abs(outside))
        covered = np.logaddexp.reduce(np.where(outside >= 0, ways, -math.inf), axis=1)
        bounds = np.logaddexp(bounds, covered + math.log(distribution[size]))
    return np.asarray(np.minimum(bounds - log_binomial(n, 0.5, weights[:, 0]), 0))


def log_any(logarithms: list[float]) -> float:
    """That one of some independent events happens: the first, or else the second, and so on."""
    with np.errstate(divide="ignore"):
        none_so_far = np.cumsum([0, *np.log1p(-np.exp(logarithms[:-1]))])
    return min(log_sum(none_so_far + logarithms), 0.0)
