"""The tables and examples on dual-containing codes, against their recomputed values."""

import functools

import pytest
import skewcode as sc
from helpers import RINGS, each, skew_rings, stored

REFERENCE = stored("dual_containing")


def skew(name, pair):
    base, thetas = RINGS[name]
    return sc.SkewRing(base, thetas[int(pair[1]) - 1], int(pair[3]) - 1)


def pair_of(name, ring):
    return f"t{RINGS[name][1].index(ring.theta.images[1]) + 1}d{ring.delta.images[1] + 1}"


def text(values):
    return "".join(map(str, getattr(values, "coefficients", values).tolist()))


@functools.cache
def codes(name, duality, n, k):
    return {
        pair_of(name, ring): sc.search.dual_containing(ring, n, k, duality == "hermitian")
        for ring in skew_rings(RINGS[name][0])
    }


def duals(found, duality):
    return sum(code.dual_generator(duality == "hermitian") is not None for code in found)


def best(name, found):
    weights = ["hamming", "lee", "bachoc" if name == "F2[v]" else "euclidean"]
    return [max(code.minimum_distance(w) for code in found) for w in weights] if found else None


def share(found, duality):
    count = duals(found, duality)
    return "/" if not found else "None" if not count else "All" if count == len(found) else "Some"


@pytest.mark.parametrize("entry", REFERENCE["counts"], ids=lambda e: "{ring}-{duality}".format(**e))
def test_counts(entry):
    name, duality = entry["ring"], entry["duality"]
    cells = sc.search.best_distances(RINGS[name][0], range(2, 14), duality == "hermitian")
    assert [(c.n, c.k, c.count, list(c.distances)) for c in cells if c.count] == [
        (c["n"], c["k"], sum(c["generators"]), c["best"]) for c in entry["cells"]
    ]
    for cell in entry["cells"]:
        found = [codes(name, duality, cell["n"], cell["k"])[pair] for pair in entry["pairs"]]
        assert [len(group) for group in found] == cell["generators"]
        assert [duals(group, duality) for group in found] == cell["dual_is_code"]


def colour(name, found, attains):
    def within(test):
        return attains([code for group in found.values() for code in group if test(code.ring)])

    if within(lambda ring: ring.delta.is_zero):
        return None
    return "blue" if within(lambda ring: ring.delta.is_zero or ring.theta.is_injective) else "gray"


@each("label", list(REFERENCE["tables"]))
def test_tables(label):
    table = REFERENCE["tables"][label]
    name, kind = table["ring"], table["kind"]
    for cell in table["cells"]:
        expected = cell["recomputed"]
        if kind == "maps":
            maps = RINGS[name][0].derivations(cell["image_of_w"])
            assert {
                f"d{d.images[1] + 1}": "inner" if d.is_inner else "outer" for d in maps
            } == expected
            continue
        found = codes(name, table["duality"], cell["n"], cell["k"])
        pooled = [code for group in found.values() for code in group]

        def attains(group, cell=cell, expected=expected):
            if kind == "best_distances":
                return best(name, group) == expected
            return any(code.weight_distribution() == cell["weights"] for code in group)

        if kind == "best_distances":
            assert attains(pooled)
        elif kind == "weight_distributions":
            assert sorted(pair for pair, group in found.items() if attains(group)) == expected
        elif kind == "counts":
            assert [
                len(found[cell["pair"]]),
                duals(found[cell["pair"]], table["duality"]),
            ] == expected
        elif kind == "generator_matrices":
            [code] = [code for code in found[cell["pair"]] if text(code.g) == cell["g"]]
            assert [text(row) for row in code.generator_matrix] == expected
        elif isinstance(expected, dict):
            assert {pair: share(found[pair], table["duality"]) for pair in expected} == expected
        else:
            assert share(pooled, table["duality"]) == expected
        if "colour" in cell:
            assert colour(name, found, attains) == cell["colour"]["recomputed"]


def test_examples():
    def polynomial(name, pair, digits):
        return skew(name, pair)([int(digit) for digit in digits])

    def factorizations(name, pair, g, n):
        code = sc.Polycyclic(polynomial(name, pair, g), n)
        return [[text(part) for part in found] for found in code.factorizations()]

    def dual_generators(n, k, pair):
        found = codes("F2[v]", "euclidean", n, k)[pair]
        return {text(c.g): (g := c.dual_generator()) and text(g) for c in found}

    f = polynomial("F4", "t2d2", "1101")
    plugged = f.coefficients @ sc.GF(4)(2) ** [0, 1, 2, 3]
    small = [x for x in factorizations("F2[u]", "t2d3", "321", 4) if x[0] == "31031"]
    monic = [x for x in factorizations("F2[v]", "t3d3", "311", 6) if x[2][-1] == "1"]
    moduli = sorted({(f, h) for f, h, _ in monic})
    assert [example["recomputed"] for example in REFERENCE["examples"]] == [
        [*map(text, f.right_divmod(polynomial("F4", "t2d2", "21"))), str(plugged)],
        small[0][1],
        [hbar for *_, hbar in small],
        [
            [pair, g]
            for pair, group in sorted(codes("F2[v]", "euclidean", 6, 4).items())
            for g in sorted(
                text(c.g) for c in group if c.weight_distribution() == [1, 0, 13, 24, 91, 72, 55]
            )
        ],
        [list(pair) for pair in moduli],
        [sum(x[0] == f for x in monic) for f, _ in moduli],
        sum((g := polynomial("F2[v]", "t3d3", f)) * 2 == 2 * g for f, _ in moduli),
        [hbar for f, _, hbar in monic if f == "3202201"],
        dual_generators(4, 3, "t2d2"),
        dual_generators(6, 4, "t3d3"),
    ]
