import itertools
import math
import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import each, same, stored
from skewcode.bounds import combination as bounds
from skewcode.network import CombinationNetwork, covering_grassmannian_code

REFERENCE = stored("lrs_networks")
NAMES = {
    "A": "spanning",
    "alpha2": "pairwise",
    "EZ": "packing",
    "LLL": "local_lemma",
    "MRD": "lifted_mrd",
}


@each("case", REFERENCE["rmax"])
def test_bounds_on_networks_that_are_solved_exactly(case):
    network = [case[key] for key in ("q", "t", "h", "ell", "eps", "alpha")]
    expected = {**case["upper"], **case["lower"]}
    ours = {**bounds.upper_bounds(*network), **bounds.lower_bounds(*network)}
    simplified = bounds.upper_bounds(*network, simplified=True)
    assert ours == {
        NAMES[key]: math.floor(value) for key, value in expected.items() if key in NAMES
    }
    assert all(
        simplified[name] == math.floor(expected[f"{key}_gamma"])
        for key, name in NAMES.items()
        if name in simplified
    )
    lower, upper = bounds.r_max(*network)
    assert lower <= case["r_max"] <= upper


def test_the_simplified_bound_is_left_out_where_it_is_unproved():
    assert bounds.upper_bounds(2, 1, 6, 2, 2, 3)["spanning"] == 456
    assert list(bounds.upper_bounds(2, 1, 6, 2, 2, 3, simplified=True)) == ["packing"]


@each("case", REFERENCE["gap"])
def test_the_figure_of_the_gap(case, tmp_path):
    network = CombinationNetwork(h=12, r=case["r"], ell=1, eps=2, alpha=20)
    sufficient, necessary, _ = sc.plot_gap(network, tmp_path / "gap.png").axes[0].lines
    assert np.allclose(necessary.get_ydata(), case["necessary"]["recomputed"], rtol=1e-6)
    assert np.allclose(sufficient.get_ydata(), case["sufficient"]["recomputed"], rtol=1e-6)
    gap = network.gap()
    assert np.allclose(
        [gap.lower, gap.upper],
        [case["min_gap"]["recomputed"], case["max_gap"]["recomputed"]],
        atol=0.005,
    )
    assert (list(gap.scalar), list(gap.vector)) == (case["q_s"], case["q_v"])


def test_the_gap_counts_whole_prime_powers():
    """The scalar and vector optima of this network are known to be 16 and 8."""
    gap = bounds.gap(10**9, h=6, ell=2, eps=3, alpha=2)
    assert gap.lower <= 1 <= gap.upper
    assert gap.scalar == (13, 16)
    assert bounds.gap(10, h=4, ell=2, eps=1, alpha=2).upper >= 0
    assert bounds.gap(100, h=3, ell=1, eps=0, alpha=3).lower == 0


def test_the_gap_needs_no_size_that_a_float_cannot_hold(tmp_path):
    # The local lemma asks for q ≥ 2eγ·5·1000⁴/4!, whatever t is.
    least = 2 * math.e * 3.48 * 5 * 1000**4 / 24
    gap = bounds.gap(1000, 5, 1, 0, 5)
    assert least <= gap.scalar[1] == gap.vector[1] < least + 1000 < 2**42
    network = CombinationNetwork(h=5, r=1000, ell=1, eps=0, alpha=5)
    assert sc.plot_gap(network, tmp_path / "gap.png", longest=40).axes[0].get_ylim()[1] < math.inf


@each(
    ("q", "t", "h", "ell", "eps", "alpha", "r"),
    [
        (31, 1, 3, 1, 0, 3, 32),
        (2, 1, 4, 2, 0, 2, 5),
        (2, 2, 5, 2, 0, 3, 17),
        (3, 1, 5, 2, 1, 2, 10),
        (4, 1, 4, 1, 1, 5, 10),
        (2, 2, 2, 1, 0, 4, 15),
    ],
)
def test_reed_solomon_codes_solve_networks(q, t, h, ell, eps, alpha, r):
    assert bounds.mds_nodes(q, t, h, ell, eps, alpha) == r
    lower, upper = bounds.r_max(q, t, h, ell, eps, alpha)
    assert r <= lower <= upper
    network = CombinationNetwork(h=h, r=r, ell=ell, eps=eps, alpha=alpha)
    assert network.failing_receiver(network.mds_solution(q, t).coefficients) is None
    with pytest.raises(ValueError, match=f"serve {r} middle nodes"):
        CombinationNetwork(h=h, r=r + 1, ell=ell, eps=eps, alpha=alpha).mds_solution(q, t)


def test_a_random_solution_is_found_where_drawing_finds_none():
    network = CombinationNetwork(h=3, r=18, ell=1, eps=0, alpha=3)
    solution = network.random_solution(17)
    assert network.failing_receiver(solution.coefficients) is None
    assert solution != network.mds_solution(17)


@each(
    ("q", "n", "k", "delta", "alpha"),
    [(2, 5, 2, 2, 2), (2, 5, 3, 1, 3), (3, 4, 2, 2, 4), (4, 3, 1, 1, 2)],
)
def test_covering_grassmannian_codes(q, n, k, delta, alpha):
    code = covering_grassmannian_code(q, n, k, delta, alpha)
    assert len(code) == (alpha - 1) * q ** (max(k, n - k) * (min(k, n - k) - delta + 1))
    spans = code[np.array(list(itertools.combinations(range(len(code)), alpha)))].reshape(
        -1, alpha * k, n
    )
    assert sc.linalg.rank(spans).min() == k + delta


@each(
    "solution",
    [
        CombinationNetwork(h=3, r=8, ell=1, eps=1, alpha=3).lifted_mrd_solution(2),
        CombinationNetwork(h=5, r=12, ell=2, eps=1, alpha=2).lifted_mrd_solution(2, t=2),
        CombinationNetwork(h=4, r=9, ell=2, eps=0, alpha=2).lifted_mrd_solution(3),
        CombinationNetwork(h=5, r=9, ell=1, eps=1, alpha=5).random_solution(2, t=2),
        CombinationNetwork(h=3, r=6, ell=1, eps=0, alpha=3).random_solution(9, seed=3),
    ],
)
def test_every_receiver_decodes(solution):
    network, copy = solution.network, pickle.loads(pickle.dumps(solution))
    messages = solution.coefficients.field.random((3, network.h * solution.t), seed=1)
    assert network.solution(solution.coefficients) == copy
    for receiver in itertools.combinations(range(network.r), network.alpha):
        received = solution.encode(messages, receiver)
        links = np.vstack([*solution.coefficients[list(receiver)], solution.direct_links(receiver)])
        assert len(links) == (network.alpha * network.ell + network.eps) * solution.t
        assert same(received, messages @ links.T)
        assert same(copy.decode(received, receiver), messages)


def test_the_verifier_names_a_receiver_that_fails():
    network = CombinationNetwork(h=4, r=9, ell=2, eps=0, alpha=2)
    coefficients = network.lifted_mrd_solution(3).coefficients.copy()
    coefficients[7] = coefficients[2, ::-1]
    assert network.failing_receiver(coefficients) == (2, 7)
    with pytest.raises(ValueError, match=r"nodes \(2, 7\) cannot decode"):
        network.solution(coefficients)


@each(
    ("use", "cause"),
    [
        (lambda: bounds.r_max(2, 1, h=3, ell=2, eps=1, alpha=2), "r is unbounded"),
        (lambda: bounds.r_max(2, 1, h=6, ell=2, eps=1, alpha=2), "too few links"),
        (
            lambda: CombinationNetwork(h=3, r=9, ell=1, eps=1, alpha=3).lifted_mrd_solution(2),
            "serve 8 middle nodes",
        ),
        (
            lambda: CombinationNetwork(h=3, r=4, ell=1, eps=0, alpha=3).lifted_mrd_solution(5),
            "try random_solution",
        ),
        (
            lambda: CombinationNetwork(h=2, r=4, ell=1, eps=0, alpha=2).random_solution(2),
            "more than 3 middle nodes",
        ),
        (
            lambda: CombinationNetwork(h=12, r=800, ell=1, eps=2, alpha=20).random_solution(32),
            "too many to check",
        ),
        (
            lambda: (
                CombinationNetwork(h=2, r=3, ell=1, eps=0, alpha=2)
                .random_solution(2)
                .direct_links([1, 1])
            ),
            "distinct",
        ),
        (
            lambda: (
                CombinationNetwork(h=2, r=3, ell=1, eps=0, alpha=3)
                .random_solution(2)
                .decode([0, 0], [0, 1, 2])
            ),
            "3 symbols",
        ),
    ],
)
def test_bad_input(use, cause):
    with pytest.raises(ValueError, match=cause):
        use()
