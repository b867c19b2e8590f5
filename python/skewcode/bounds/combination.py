"""Bounds for generalized combination networks.

A source with h messages feeds each of r middle nodes by `ell` links. Any `alpha` middle nodes feed
one receiver, which also has `eps` links from the source. In a (q, t)-linear solution a link carries
t symbols of GF(q), and r_max is the most middle nodes for which there is one. All functions need
ell + eps < h ≤ alpha·ell + eps: otherwise r is unbounded, or there is no solution.

>>> sc.bounds.combination.r_max(q=2, t=1, h=4, ell=2, eps=0, alpha=2)
(5, 5)
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from .. import _checks
from ..algebra.counting import gaussian_binomial, prime_powers
from ..algebra.field import prime_power
from ..errors import TooLargeError
from .classical import space

__all__ = [
    "Gap",
    "gap",
    "lower_bounds",
    "mds_nodes",
    "necessary_alphabet",
    "r_max",
    "sufficient_alphabet",
    "upper_bounds",
]

#: A Gaussian binomial is less than γ times its leading power.
_GAMMA = Fraction(348, 100)
#: Slightly more than Euler's number.
_E = sum(Fraction(1, math.factorial(i)) for i in range(40)) + Fraction(1, math.factorial(39))
MAX_LINKS = 1000
#: The bits of the largest field, and a little less than those of the largest float.
_FIELD_BITS = 128
_FLOAT_BITS = 1000
#: More than the rounding error of a logarithm.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Topology:
    """The checked parameters of a network other than r, and the exponents in its bounds."""

    h: int
    ell: int
    eps: int
    alpha: int

    def __post_init__(self) -> None:
        for name, least in (("h", 2), ("ell", 1), ("eps", 0), ("alpha", 2)):
            object.__setattr__(
                self, name, _checks.integer(name, getattr(self, name), least, MAX_LINKS)
            )
        if self.h <= self.ell + self.eps:
            raise ValueError(
                f"with h = {self.h} ≤ ell + eps, one middle node serves a receiver, "
                "and r is unbounded"
            )
        if self.h > self.alpha * self.ell + self.eps:
            raise ValueError(
                f"with h = {self.h} > alpha·ell + eps, "
                "a receiver has too few links for any solution"
            )

    @property
    def is_wide(self) -> bool:
        """Whether two middle nodes carry no more than a receiver needs from them."""
        return self.h >= 2 * self.ell + self.eps

    @property
    def theta(self) -> int:
        return self.alpha - (self.h - self.eps) // self.ell + 1

    @property
    def needed_nodes(self) -> int:
        """The fewest middle nodes that can carry what a receiver needs from them."""
        return math.ceil((self.h - self.eps) / self.ell)

    def f(self, t: int) -> int:
        spare = self.alpha * self.ell + self.eps - self.h
        return spare * self.eps * t * t + (spare + self.eps) * t + 1

    def g(self, t: int) -> int:
        short, long = sorted((self.ell * t, (self.h - self.ell) * t))
        return long * (short - (self.h - self.ell - self.eps) * t + 1)


def _alphabet(q: int, t: int, h: int) -> tuple[int, int]:
    prime_power("q", q)
    t = _checks.integer("t", t, 1)
    space(q, (h * t) ** 2)
    return int(q), t


def upper_bounds(
    q: int, t: int, h: int, ell: int, eps: int, alpha: int, *, simplified: bool = False
) -> dict[str, int]:
    """The upper bounds on r_max that are valid for these parameters, by name.

    - "packing" (Etzion and Zhang) is always valid.
    - "spanning" needs h ≥ 2·ell + eps.
    - "pairwise" needs alpha = 2.

    With `simplified`, Gaussian binomials give way to γ = 3.48 times a power of q. For q = 2 that
    can fall below the exact "spanning" bound; it is then unproved, and left out.
    """
    net = Topology(h, ell, eps, alpha)
    (q, t), h, ell, eps, alpha = _alphabet(q, t, net.h), net.h, net.ell, net.eps, net.alpha
    power, direct = q ** (ell * t * (eps * t + 1)), eps * t + 1
    packing = (
        (alpha - 1)
        * gaussian_binomial(h * t, direct, q)
        // gaussian_binomial((h - ell) * t, direct, q)
    )
    forms = {"packing": (packing, _GAMMA * (alpha - 1) * power)}
    if net.is_wide:
        lines, rest = net.theta * gaussian_binomial(ell * t + 1, 1, q) - 1, alpha - net.theta
        forms["spanning"] = (
            gaussian_binomial((eps + ell) * t, eps * t, q) * lines + rest,
            _GAMMA * net.theta * power + rest,
        )
    if alpha == 2:
        shared = (2 * ell + eps - h) * t + 1
        pairwise = gaussian_binomial(h * t, shared, q) // gaussian_binomial(ell * t, shared, q)
        forms["pairwise"] = pairwise, _GAMMA * q ** ((h - ell) * t * shared)
    if _checks.flag("simplified", simplified):
        return {
            name: math.floor(simple) for name, (exact, simple) in forms.items() if simple >= exact
        }
    return {name: exact for name, (exact, _) in forms.items()}


def _root(number: int, degree: int) -> int:
    """The integer part of a root, by Newton's method."""
    root = 1 << -(-number.bit_length() // degree)
    while (
        root
        and (smaller := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root
    ):
        root = smaller
    return root


def lower_bounds(q: int, t: int, h: int, ell: int, eps: int, alpha: int) -> dict[str, int]:
    """The lower bounds on r_max that are valid for these parameters, by name.

    - "local_lemma", from random solutions, is always valid.
    - "lifted_mrd" needs h ≤ 2·ell + eps. It repeats each subspace alpha − 1 times.
    """
    net = Topology(h, ell, eps, alpha)
    (q, t), alpha = _alphabet(q, t, net.h), net.alpha
    power = math.factorial(alpha - 1) * space(q, net.f(t)) // (2 * _E * _GAMMA * alpha)
    bounds = {"local_lemma": _root(power, alpha - 1)}
    if net.h <= 2 * net.ell + net.eps:
        bounds["lifted_mrd"] = (alpha - 1) * q ** net.g(t)
    return bounds


def mds_nodes(q: int, t: int, h: int, ell: int, eps: int, alpha: int) -> int:
    """A further lower bound on r_max: the middle nodes that an extended Reed–Solomon code serves.

    Each node gets one of the q**(ell·t) + 1 columns of a Vandermonde matrix. A column is used
    several times if a receiver has more nodes than it needs.

    Examples:
        >>> sc.bounds.combination.mds_nodes(q=31, t=1, h=3, ell=1, eps=0, alpha=3)
        32
    """
    net = Topology(h, ell, eps, alpha)
    q, t = _alphabet(q, t, net.h)
    copies = (net.alpha - 1) // (net.needed_nodes - 1)
    return copies * (space(q, net.ell * t) + 1)


def r_max(q: int, t: int, h: int, ell: int, eps: int, alpha: int) -> tuple[int, int]:
    """The best lower and upper bound. A network with one receiver always has a solution."""
    network = q, t, h, ell, eps, alpha
    lower = max(*lower_bounds(*network).values(), mds_nodes(*network), int(alpha))
    return lower, min(upper_bounds(*network).values())


def _nodes(r: int, net: Topology) -> int:
    return _checks.integer("r", r, net.alpha, 2**100)


def necessary_alphabet(r: int, t: int, h: int, ell: int, eps: int, alpha: int) -> float:
    """There is no (q, t)-linear solution with q**t below this.

    For h ≥ 2·ell + eps this is proved for q > 2 only; `upper_bounds` settles q = 2.
    """
    net = Topology(h, ell, eps, alpha)
    r, t = _nodes(r, net), _checks.integer("t", t, 1)
    share = (
        Fraction(r + net.theta - net.alpha, net.theta)
        if net.is_wide
        else Fraction(r, net.alpha - 1)
    )
    return math.pow(share / _GAMMA, 1 / (net.ell * (net.eps * t + 1)))


def _sufficient_bits(r: int, t: int, net: Topology) -> float:
    """The log₂ q from which there is a (q, t)-linear solution."""
    others = net.alpha - 1
    if not net.is_wide:
        return math.log2(r / others) / net.g(t)
    receivers = others * math.log2(r) - math.log2(math.factorial(others))
    return (receivers + math.log2(2 * _E * _GAMMA * net.alpha)) / net.f(t)


def sufficient_alphabet(r: int, t: int, h: int, ell: int, eps: int, alpha: int) -> float:
    """There is a (q, t)-linear solution if q**t is at least this. It is ∞ beyond a float."""
    net = Topology(h, ell, eps, alpha)
    r, t = _nodes(r, net), _checks.integer("t", t, 1, 2**63)
    bits = t * _sufficient_bits(r, t, net)
    return math.pow(2, bits) if bits < _FLOAT_BITS else math.inf


@dataclass(frozen=True)
class Gap:
    """Bounds on log₂(q_s/q_v): the bits a symbol that vector solutions save over scalar ones."""

    lower: float
    upper: float
    #: The range of q_s, the least order of a field with a scalar solution.
    scalar: tuple[int, int]
    #: The range of q_v, the least q**t with a (q, t)-linear solution.
    vector: tuple[int, int]


def gap(r: int, h: int, ell: int, eps: int, alpha: int) -> Gap:
    """The bounds on the gap that follow from the necessary and the sufficient alphabet sizes.

    `mds_nodes` has no part in them, and may show that a far smaller field suffices.
    """
    net = Topology(h, ell, eps, alpha)
    r, network = _nodes(r, net), (net.h, net.ell, net.eps, net.alpha)

    def least_size(bits: float, t: int) -> int:
        """The least q**t with log₂ q of at least so many bits."""
        if bits > _FIELD_BITS:
            raise TooLargeError(
                "these bounds only promise a solution over fields of more than "
                f"2**{_FIELD_BITS} elements"
            )
        return int(next(prime_powers(math.ceil(2**bits))) ** t)

    # The sizes are moved by more than their rounding errors, each to its safe side.
    def possible(t: int) -> int:
        if net.is_wide and upper_bounds(2, t, *network)["spanning"] >= r:
            return int(2**t)
        return least_size(math.log2(necessary_alphabet(r, t, *network)) / t - _ROUNDING, t)

    def certain(t: int) -> int:
        return least_size(_sufficient_bits(r, t, net) + _ROUNDING, t)

    scalar, vector = (possible(1), certain(1)), (_smallest(possible), _smallest(certain))
    lengths = range(1, scalar[1].bit_length() + 1)
    binary = next((t for t in lengths if certain(t) == 2**t), math.inf)
    lower = math.log2(min(necessary_alphabet(r, 1, *network), scalar[0])) - binary
    return Gap(max(lower, 0.0), math.log2(scalar[1] / vector[0]), scalar, vector)


def _smallest(size: Callable[[int], int]) -> int:
    """The least size over all t, of which none is below 2**t."""
    best, t = size(1), 2
    while 2**t < best:
        best, t = min(best, size(t)), t + 1
    return best
