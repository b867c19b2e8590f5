"""Families of subspaces, and batch codes."""

import itertools
import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import all_vectors, each, same, stored

REFERENCE, B = stored("lifted_aad"), sc.bounds.subspaces


@pytest.mark.parametrize("row", REFERENCE["aad"], ids=lambda row: "{q}-{n}-{k}".format(**row))
def test_the_reed_solomon_construction(row):
    q, n, k = row["q"], row["n"], row["k"]
    family, field = sc.AADFamily.from_reed_solomon(q, n, k), sc.GF(q)
    assert (len(family), field.primitive_element) == (row["size"], row["gamma"])
    assert family.is_partial_spread()
    assert family.max_intersections() == row["L_true"]
    assert B.largest_size(q, n, k, row["L_true"]) == row["upper_bound"]
    assert k > 2 or B.reed_solomon_intersections(n, k) == row["L_printed"]
    if "L_over_all_gamma" in row:
        roots = field.elements[1:][field.elements[1:].multiplicative_order() == q - 1]
        found = {
            sc.AADFamily.from_reed_solomon(q, n, k, root).max_intersections() for root in roots
        }
        assert sorted(found) == row["L_over_all_gamma"]


def span(rows):
    return set(map(tuple, (all_vectors(rows.field, len(rows)) @ rows).tolist()))


@each(
    ("q", "n", "k", "size"),
    [
        (2, 5, 2, 4),
        (2, 5, 2, 7),
        (2, 6, 2, 6),
        (3, 4, 1, 9),
        (4, 3, 1, 8),
        (2, 5, 2, 1),
        (2, 7, 3, 2),
    ],
)
def test_verifiers_against_brute_force(q, n, k, size):
    family = sc.AADFamily.random(q, n, k, size, seed=size)
    members, space = [span(basis) for basis in family], all_vectors(family.field, n)
    assert all(len(a & b) == 1 for a, b in itertools.combinations(members, 2))

    def met(vectors):
        return tuple(i for i, member in enumerate(members) if any(map(any, vectors & member)))

    cosets = [
        set(map(tuple, (u + family.field(list(member))).tolist()))
        for member in members
        for u in space
        if tuple(u.tolist()) not in member
    ]
    assert family.max_intersections() == max(len(met(coset)) for coset in cosets)
    for witness in (family.intersection_witness, family.sparsity_witness):
        assert len(span(witness.subspace)) == q ** (k + 1)
        assert met(span(witness.subspace)) == witness.members
    points = family.field(sorted(set().union(*members)))[1:]
    chosen = points[
        np.array(list(itertools.combinations_with_replacement(range(len(points)), k + 1)))
    ]
    assert family.sparsity() == max(len(met(span(rows))) for rows in chosen)


def test_from_a_parity_check_matrix():
    family = sc.AADFamily.from_parity_check(sc.GRS(sc.GF(13), range(13), 7).parity_check_matrix, 2)
    assert (len(family), family.n, family.max_intersections()) == (6, 6, 1)
    assert pickle.loads(pickle.dumps(family)) == family
    doubled = sc.AADFamily(family.bases[[0, 1, 2, 1]])
    assert doubled.overlap() == (1, 3)
    with pytest.raises(ValueError, match="no partial spread"):
        doubled.max_intersections()


@each("row", REFERENCE["batch"])
def test_batch_codes_serve_real_data(row):
    code = sc.BatchCode(sc.AADFamily.from_reed_solomon(row["q"], row["n"], row["k"]))
    assert (code.k, code.n, code.availability) == (row["K"], row["N_printed"], row["s_true_L"])
    random = np.random.default_rng(1)
    data = random.integers(0, 256, (code.k, 4), np.uint8)
    kept = code.encode(data)
    for choices in [1, 2, 5, code.k] * 5:
        requests = random.choice(random.integers(code.k, size=choices), code.availability)
        sets = code.recovery_sets(requests)
        assert len(np.unique(np.concatenate(sets))) == sum(map(len, sets))
        assert same(code.read(kept, sets), data[requests])


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (lambda: sc.AADFamily.from_reed_solomon(7, 5, 2), "q ≥ nk = 10"),
        (lambda: sc.AADFamily.from_reed_solomon(16, 4, 2), "n > 2k"),
        (lambda: sc.AADFamily.from_reed_solomon(256, 12, 2), "too many to list"),
        (lambda: sc.AADFamily.from_reed_solomon(13, 5, 2, 3), "primitive"),
        (lambda: sc.AADFamily.from_reed_solomon(16, 7, 2).sparsity(), "hours"),
        (lambda: sc.AADFamily.random(2, 3, 1, 8), "only 7 of 8"),
        (lambda: sc.AADFamily(sc.GF(2).zeros((1, 1, 3))), "dependent"),
        (lambda: sc.BatchCode(sc.AADFamily.from_reed_solomon(101, 5, 2)), "the limits are"),
        (lambda: sc.BatchCode(sc.AADFamily.from_reed_solomon(3, 3, 1)).encode(b"ab"), "27 items"),
        (
            lambda: sc.BatchCode(sc.AADFamily.from_reed_solomon(3, 3, 1)).recovery_sets([0] * 4),
            "serves 3",
        ),
    ],
)
def test_mistakes(mistake, cause):
    with pytest.raises(ValueError, match=cause):
        mistake()
