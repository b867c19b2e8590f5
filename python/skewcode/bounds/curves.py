"""All bounds on joint decoding over a range of weights, as they are tabulated and drawn."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial

from . import interleaved

Curves = dict[str, dict[int, Fraction]]

#: The dissertation's label and the meaning of each curve.
LABELS = {
    "L.RS": "upper, for errors over GF(q^m) only",
    "L.A": "upper",
    "L.A1": "upper, with the Singleton bound",
    "L.A2": "upper, simplified",
    "L.T": "upper, from the rank of the error",
    "U": "lower",
    "collinear": "lower, exact for collinear columns",
    "M": "miscorrection, upper",
    "M.avg": "miscorrection, upper on average",
}


def joint_decoding(
    q: int,
    m: int,
    d: int,
    s: int,
    weights: Iterable[int] | None = None,
    n: int | None = None,
    k_opt: str = "best",
    labels: Iterable[str] = LABELS,
) -> Curves:
    """Each curve's values, by default at all weights where the outcome is uncertain."""
    interleaved.rank_upper(q, m, d, s, 0)
    weights = list(range((d + 1) // 2, s * (d - 1) // (s + 1) + 1) if weights is None else weights)
    functions: dict[str, Callable[..., Fraction]] = {
        "L.RS": interleaved.rs_upper,
        "L.A": partial(interleaved.alternant_upper, k_opt=k_opt),
        "L.A1": partial(interleaved.alternant_upper, k_opt="singleton"),
        "L.A2": partial(interleaved.alternant_upper, k_opt=k_opt, simplified=True),
        "L.T": interleaved.rank_upper,
        "U": interleaved.collinear_lower,
        "collinear": interleaved.collinear_exact,
        "M": partial(interleaved.miscorrection_upper, n=n),
        "M.avg": partial(interleaved.miscorrection_upper, n=n, averaged=True),
    }
    return {label: {t: functions[label](q, m, d, s, t) for t in weights} for label in labels}
