"""The code families of the command line: functions whose parameters are the flags."""

from collections.abc import Callable

from ..algebra import GF
from ..codes import (
    BCH,
    GRS,
    Alternant,
    Gabidulin,
    GeneralizedGoppa,
    Goppa,
    LinearCode,
    LinearizedRS,
    ReedSolomon,
    subfield,
)

#: The help for each parameter. All but the blocks are integers.
PARAMETERS = {
    "q": "Order of the small field: that of the symbols, or that of the ranks.",
    "m": "Degree of the large field over it.",
    "blocks": "Lengths of the blocks, as in 4,4,3 or 15x4.",
    "n": "Length.",
    "k": "Dimension.",
    "d": "Designed distance.",
    "degree": "Degree of the Goppa polynomial.",
    "locator_degree": "Degree of the locator polynomials.",
    "modulus": "Modulus of the locators' field, such as 0x409, if not Conway's.",
    "first_root": "Exponent of the first root.",
    "code_seed": "Seed for drawing the code.",
}


def alternant(
    *, q: int = 2, m: int, d: int, n: int | None = None, code_seed: int = 0
) -> LinearCode:
    """A random alternant code, by default of length q^m - 1."""
    return Alternant.random(q, m, d, n, code_seed)


def goppa(
    *, q: int = 2, m: int, degree: int, n: int | None = None, code_seed: int = 0
) -> LinearCode:
    """A random irreducible Goppa code, by default of length q^m - 1."""
    return Goppa.random(q, m, degree, n, code_seed)


def generalized_goppa(
    *, m: int, degree: int, n: int, locator_degree: int = 2, code_seed: int = 0
) -> LinearCode:
    """A random binary Goppa code whose locators are polynomials over GF(2^m)."""
    return GeneralizedGoppa.random(m, degree, n, locator_degree, code_seed)


def grs(*, q: int, k: int, n: int | None = None, code_seed: int = 0) -> LinearCode:
    """A random GRS code, by default of length q - 1."""
    field = GF(q)
    locators = subfield.random_locators(field, n, code_seed)
    return GRS(field, locators, k, field.random(len(locators), seed=code_seed, nonzero=True))


def rs(
    *, n: int, k: int, q: int | None = None, modulus: int | None = None, first_root: int = 1
) -> LinearCode:
    """A Reed-Solomon code, by default over the smallest GF(2^m) that fits."""
    return ReedSolomon(
        n, k, GF(subfield.smallest_field(2, n).order if q is None else q, modulus), first_root
    )


def bch(
    *,
    n: int,
    k: int | None = None,
    d: int | None = None,
    q: int = 2,
    m: int | None = None,
    modulus: int | None = None,
    first_root: int = 1,
) -> LinearCode:
    """A BCH code, given by --k or --d."""
    field = subfield.smallest_field(q, n) if m is None else subfield.extension_field(q, m)
    return BCH(n, k, d, q, GF(field.order, modulus), first_root)


def gabidulin(*, q: int = 2, m: int, k: int, n: int | None = None) -> LinearCode:
    """A Gabidulin code over GF(q^m), by default of length m."""
    return Gabidulin(subfield.extension_field(q, m), m if n is None else n, k, q)


def lrs(*, q: int, m: int, blocks: list[int], k: int) -> LinearCode:
    """A linearized Reed-Solomon code over GF(q^m)."""
    return LinearizedRS(subfield.extension_field(q, m), blocks, k, q)


FAMILIES: list[Callable[..., LinearCode]] = [
    alternant,
    bch,
    gabidulin,
    generalized_goppa,
    goppa,
    grs,
    lrs,
    rs,
]
