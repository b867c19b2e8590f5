"""The estimate of a rare failure rate on a channel, from the rates at each weight of the error."""

import decimal
from decimal import Decimal

from ... import _checks
from ...channels import Channel
from ...channels.base import built_in
from ...codes import Code, Interleaved
from ...codes.internal import SubfieldSubcode, is_native
from . import joint
from .findings import Options
from .result import RareEstimate
from .wide import CONTEXT, ZERO, not_underflowing

#: Unresolved strata are reported if they may add this share. Less goes into the standard error.
_WORTH_A_WARNING = Decimal("0.05")


def estimate_rare(
    code: Code,
    channel: Channel,
    *,
    seed: int = 1,
    max_samples: float = 200_000,
    threads: int | None = None,
) -> RareEstimate:
    """Estimates a word error rate of joint decoding that is too low to simulate.

    Failures from collinear columns are counted exactly. The others fall into strata, whose rates
    are measured by importance sampling, up to a standard error of 1%. A stratum in which no sample
    meets a failure is modelled instead, with a `warning` if it matters. A short plain simulation
    checks the sum, and takes its place if it contradicts it or is more precise.

    Args:
        code: A GRS, alternant, BCH or Goppa code, or an interleaving of one.
        channel: `FixedWeight(t)`, or `Symmetric(p, columns=True)`. For the latter, each weight is
            estimated once, and is reused for every p.
        seed: The same seed gives the same estimate, with any number of threads.
        max_samples: About the most samples for each weight. The plain simulation has a tenth as
            many trials. A sample of very many columns counts as several.
        threads: The number of threads; by default one for each core.

    Raises:
        TypeError: If the code is of another family.
        ValueError: If the channel is another one, or either has methods of a user's.
        TooLargeError: If the exact parts are too large to compute.

    Examples:
        >>> code = sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 10)
        >>> sc.estimate_rare(code, sc.channels.FixedWeight(43))
        <RareEstimate of FixedWeight(43): 1.2e-13 ± ...>
    """
    row = code.code if isinstance(code, Interleaved) else code
    row = _checks.instance(
        "the code",
        row,
        SubfieldSubcode,
        "a GRS, alternant, BCH or Goppa code, or an interleaving of one",
    )
    channel = _checks.instance("channel", channel, Channel, "a channel such as FixedWeight(3)")
    if not is_native(code) or built_in(channel) is None:
        raise ValueError(
            "rare events are estimated for the library's own decoder and noise; "
            "simulate runs an encode, decode or apply of yours"
        )
    options = Options(
        seed=_checks.integer("seed", seed),
        max_samples=_checks.count("max_samples", max_samples),
        threads=_checks.threads(threads),
    )
    with decimal.localcontext(CONTEXT):
        found = joint.findings(code, row, channel, options)
        rate = min(found.rate, found.upper)
        variance, unresolved = found.variance, found.unresolved
        if unresolved <= _WORTH_A_WARNING * rate:
            variance, unresolved = variance + unresolved**2, ZERO
        return RareEstimate(
            code=str(code),
            parameters=code.describe(),
            channel=channel,
            seed=options.seed,
            rate=float(rate),
            log10_rate=float(rate.log10()),
            stderr=not_underflowing(variance.sqrt()),
            lower=float(found.lower),
            upper=float(found.upper),
            sampled=float(found.sampled),
            modelled=float(found.modelled),
            unresolved=not_underflowing(unresolved),
            samples=found.samples,
            plain_trials=found.plain_trials,
            contradicted=found.contradicted,
        )
