import numpy as np
import pytest
import skewcode as sc
from helpers import RINGS, all_codewords, each

Z4 = sc.FiniteRing.quotient(4)
BASES = [
    *(base for base, _ in RINGS.values()),
    *(sc.FiniteRing.quotient(c) for c in (4, 6, 8)),
    sc.FiniteRing.quotient(4, [0, 0, 1]),
    # Z2[x, y]/(x, y)², which is no Frobenius ring.
    sc.FiniteRing(
        2, [np.eye(3, dtype=int), [[0, 1, 0], [0] * 3, [0] * 3], [[0, 0, 1], [0] * 3, [0] * 3]]
    ),
    *(sc.GF(q) for q in (2, 3, 5, 9, 49, 64)),
]


def systematic(base, k, n, seed=1):
    return sc.LinearCode(np.hstack([base.identity(k), base.random((k, n - k), seed=seed)]))


def listed(code, table):
    weights = np.array(table)[np.asarray(all_codewords(code))].sum(1)
    return np.bincount(weights, minlength=code.n * max(table) + 1).tolist()


@each("base", BASES)
def test_any_weights_over_any_ring_against_brute_force(base):
    k = int(np.log(20_000) / np.log(base.order))
    random = np.random.default_rng(1)
    for n in (k, k + 1, k + 3, 2 * k, 3 * k + 1, 70):
        code = systematic(base, k, n, n)
        for table in ([0] + [1] * (base.order - 1), [0, *random.integers(1, 5, base.order - 1)]):
            expected = listed(code, table)
            assert code.weight_distribution(table) == expected
            assert code.minimum_distance(table) == np.flatnonzero(expected)[1]
            assert code.distance_bounds(table) == (np.flatnonzero(expected)[1],) * 2


@each("base", BASES[:8] + BASES[9:11])
def test_macwilliams_identities_for_tables(base):
    k = int(np.log(3e6) / np.log(base.order)) + 1
    table = [0] + [1 + a % 2 for a in range(1, base.order)]
    code = systematic(base, k, k + 3)
    # A code with as many zero columns again is listed directly.
    padded = sc.LinearCode(np.hstack([code.generator_matrix, base.zeros((k, k))]))
    assert code.weight_distribution(table) == padded.weight_distribution(table)[: 2 * code.n + 1]


def test_the_octacode_and_its_longer_relatives():
    def extended(g, n):
        rows = sc.Polycyclic.cyclic(sc.SkewRing(Z4)(g), n).generator_matrix
        return sc.LinearCode(np.hstack([rows, -rows.sum(1, keepdims=True)]))

    octacode = extended([3, 1, 2, 1], 7)
    assert {w: a for w, a in enumerate(octacode.weight_distribution("lee")) if a} == {
        0: 1, 6: 112, 8: 30, 10: 112, 16: 1
    }  # fmt: skip
    golay = extended([3, 1, 0, 0, 2, 3, 3, 3, 0, 3, 2, 1], 23)
    assert [golay.minimum_distance(w) for w in ("hamming", "lee", "euclidean")] == [8, 12, 16]
    preparata = extended([3, 2, 3, 0, 0, 1], 31)
    assert preparata.minimum_distance("lee") == 6
    assert preparata.weight_distribution("lee")[:7] == [1, 0, 0, 0, 0, 0, 41664]


@each(("base", "k", "n"), [(sc.GF(2), 40, 90), (sc.GF(4), 15, 34), (RINGS["F2[v]"][0], 14, 34)])
def test_threads_do_not_change_the_distance(base, k, n):
    one, many = (systematic(base, k, n).minimum_distance(threads=threads) for threads in (1, 3))
    assert one == many


def test_a_time_limit_gives_the_bounds_so_far():
    code = sc.BCH(255, 131)
    plain = sc.LinearCode(code.generator_matrix).distance_bounds(max_seconds=0.2)
    assert 3 <= plain.lower < 37 <= plain.upper < 60
    assert code.distance_bounds(max_seconds=0.1).lower == 37
    assert sc.LinearCode(sc.GF(2**32).random((40, 80), seed=1)).distance_bounds() == (1, 41)
    assert sc.Interleaved(sc.BCH(15, 5), 2).distance_bounds() == (7, 7)


def test_hamming_weights_of_a_rank_metric_code():
    code = sc.Gabidulin(sc.GF(8), 3, 2)
    assert (
        code.weight_distribution("hamming")
        == listed(code, [0] + [1] * 7)
        != code.weight_distribution()
    )


@each(
    ("weight", "cause"),
    [
        ("bachoc", "choose from hamming, lee, euclidean"),
        ([0, 1, 1], "3 positive"),
        ([1, 1, 1, 1], "must be 0"),
        (2, "list of integers"),
    ],
)
def test_bad_weights(weight, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        systematic(Z4, 2, 4).minimum_distance(weight)


@each("n, distance", [(3007, 4), (3006, 5), (301, 5), (300, 6)])
def test_the_distance_of_crc_32_by_matching_syndromes(n, distance):
    """The lengths at which it drops are from Koopman's tables."""
    columns = [1]
    while len(columns) < n:
        columns.append(columns[-1] << 1 ^ 0x104C11DB7 * (columns[-1] >> 31))
    checks = np.array(columns) >> np.arange(32)[:, None] & 1
    assert sc.LinearCode.from_parity_check(checks, sc.GF(2)).minimum_distance() == distance
