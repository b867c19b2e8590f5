"""The simulated decoding threshold."""

import bisect

from .. import _checks
from ..codes import Code
from .hamming_channels import Burst
from .rank_channels import SumRank
from .runner import simulate


def decoding_threshold(
    code: Code,
    *,
    success: float = 0.9,
    trials: float = 2000,
    seed: int = 1,
    threads: int | None = None,
) -> int:
    """The largest weight of errors, in the code's metric, at which more than a share `success` of
    the trials are decoded. It is found by bisection, since that share falls with the weight.

    >>> sc.decoding_threshold(sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 50))
    48
    """
    code = _checks.instance("code", code, Code, "a code such as ReedSolomon(255, 223)")
    allowed, count = 1 - _checks.real("success", success, 0, 1), _checks.count("trials", trials)
    channel = Burst if code.metric.name == "hamming" else SumRank

    def fails(t: int) -> bool:
        stats = simulate(
            code,
            channel(t),
            max_trials=count,
            max_errors=int(allowed * count) + 1,
            seed=seed,
            threads=threads,
            progress=False,
        )
        return stats.errors >= allowed * count

    # The search doubles its step first, since errors of large weight are slow to simulate.
    top, step = code.n if channel is Burst else code.n - code.k, 1
    while code.radius + step <= top and not fails(code.radius + step):
        step *= 2
    weights = range(code.radius + step // 2 + 1, min(code.radius + step, top + 1))
    return weights.start - 1 + bisect.bisect(weights, False, key=fails)
