import itertools
import pickle

import numpy as np
import pytest
import skewcode as sc
import stim
from helpers import RINGS, all_vectors, each, skew_rings


def found(base, n, hermitian, k=None):
    codes = (sc.search.dual_containing(ring, n, k, hermitian) for ring in skew_rings(base))
    return [sc.QuantumCode(code, hermitian) for code in itertools.chain(*codes)]


@each(("n", "k", "d"), [(5, 1, 3), (13, 1, 5), (17, 9, 4)])
def test_the_search_finds_the_known_codes(n, k, d):
    best = max(found(sc.GF(4), n, True, (n + k) // 2), key=sc.QuantumCode.minimum_distance)
    assert (best.n, best.k, best.minimum_distance()) == (n, k, d)
    generators = [stim.PauliString(text) for text in best.pauli_strings()]
    assert all(a.commutes(b) for a, b in itertools.combinations(generators, 2))
    assert len(stim.Tableau.from_stabilizers(generators, allow_underconstrained=True)) == n
    assert pickle.loads(pickle.dumps(best)) == best


@each(
    ("base", "n", "hermitian"),
    [
        (sc.GF(2), 7, False),
        (sc.GF(3), 4, False),
        (sc.GF(4), 4, False),
        (sc.GF(4), 6, True),
        (sc.GF(9), 4, True),
        (RINGS["F2[v]"][0], 4, False),
        (RINGS["F2[v]"][0], 7, True),
        (RINGS["F2[u]"][0], 4, False),
        (sc.FiniteRing.quotient(2, [1, 0, 1]), 4, False),
    ],
)
def test_distances_against_all_operators(base, n, hermitian):
    codes = found(base, n, hermitian)
    operators = all_vectors(codes[0].field, 2 * codes[0].n)
    weights = operators.reshape(len(operators), 2, -1).any(1).sum(1)
    for code in codes[:: len(codes) // 12 + 1]:
        checks = code.check_matrix
        form = np.hstack([checks[:, code.n :], -checks[:, : code.n]]).T
        assert sc.linalg.rank(checks) == len(checks) == code.n - code.k
        assert not (checks @ form).any()
        inside = sc.LinearCode(checks).contains(operators)
        logical = ~(operators @ form).any(1) & (~inside if code.k else weights > 0)
        assert code.minimum_distance() == weights[logical].min()
        if code.field.order == 2:
            generators = [stim.PauliString(text) for text in code.pauli_strings()]
            assert all(a.commutes(b) for a, b in itertools.combinations(generators, 2))


def test_light_stabilisers_do_not_count():
    hamming = sc.BCH(7, 4).generator_matrix
    rows = np.vstack([np.hstack([hamming, sc.GF(2).zeros((4, 2))]), [0] * 7 + [1, 1]])
    code = sc.QuantumCode(sc.LinearCode(rows))
    assert (code.code.minimum_distance(), code.distance_bounds()) == (2, (3, 3))


def test_mistakes():
    with pytest.raises(ValueError, match="does not contain its Euclidean dual"):
        sc.QuantumCode(sc.BCH(15, 5))
    with pytest.raises(ValueError, match="need a field"):
        sc.QuantumCode(sc.LinearCode(sc.FiniteRing.quotient(4).identity(2)))
    with pytest.raises(ValueError, match="for qubits"):
        sc.QuantumCode(sc.ReedSolomon(7, 5)).pauli_strings()
