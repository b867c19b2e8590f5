"""Chapter 3: the tables of dual-containing codes over the rings of order 4."""

import functools

import skewcode as sc
from printed import PRINTED, compare

#: Each ring, the images of its generator under θ₁, θ₂, …, and its third weight.
RINGS = {
    "F2[v]": (sc.FiniteRing.quotient(2, [0, 1, 1], "v"), [2, 3, 0, 1], "bachoc"),
    "F2[u]": (sc.FiniteRing.quotient(2, [0, 0, 1], "u"), [2, 0], "euclidean"),
    "F4": (sc.GF(4), [2, 3], "euclidean"),
}


@functools.cache
def search(name, hermitian, n, k):
    """The codes for each pair (θ, δ)."""
    base, thetas, _ = RINGS[name]
    rings = {
        f"t{i}d{delta.images[1] + 1}": sc.SkewRing(base, theta, delta)
        for i, theta in enumerate(thetas, 1)
        for delta in base.derivations(theta)
    }
    return {pair: sc.search.dual_containing(ring, n, k, hermitian) for pair, ring in rings.items()}


def digits(values):
    return "".join(map(str, values.tolist()))


def with_polycyclic_dual(codes):
    return sum(code.dual_generator() is not None for code in codes)


def share(codes):
    count = with_polycyclic_dual(codes)
    return "/" if not codes else "None" if not count else "All" if count == len(codes) else "Some"


def compute(kind, name, hermitian, cell):
    base, _, third = RINGS[name]
    if kind == "maps":
        maps = base.derivations(cell["image_of_w"])
        return {f"d{d.images[1] + 1}": "inner" if d.is_inner else "outer" for d in maps}
    found = search(name, hermitian, cell["n"], cell["k"])
    codes = [code for group in found.values() for code in group]
    if kind == "best_distances":
        weights = "hamming", "lee", third
        return [max(code.minimum_distance(w) for code in codes) for w in weights] if codes else None
    if kind == "weight_distributions":
        return [p for p in found if cell["weights"] in (c.weight_distribution() for c in found[p])]
    if kind == "counts":
        return [len(found[cell["pair"]]), with_polycyclic_dual(found[cell["pair"]])]
    if kind == "generator_matrices":
        [code] = [code for code in found[cell["pair"]] if digits(code.g.coefficients) == cell["g"]]
        return [digits(row) for row in code.generator_matrix]
    is_by_pair = isinstance(cell["printed"], dict)
    return {pair: share(found[pair]) for pair in cell["printed"]} if is_by_pair else share(codes)


TITLES = {
    "maps": "Derivations for each endomorphism",
    "best_distances": "Best Hamming, Lee and third distances",
    "weight_distributions": "Pairs that reach a weight distribution",
    "none_some_all": "Codes whose dual is polycyclic",
    "counts": "Numbers of codes, and of those whose dual is polycyclic",
    "generator_matrices": "Generator matrices",
}
for table in PRINTED["dual_containing"]:
    kind, name, hermitian, cells = table.values()
    rows = [
        (
            " ".join(f"{key}={value}" for key, value in cell.items() if key != "printed"),
            compute(kind, name, hermitian, cell),
            cell["printed"],
        )
        for cell in cells
    ]
    compare(f"{TITLES[kind]}, over {name}{', Hermitian' * hermitian}", rows)
