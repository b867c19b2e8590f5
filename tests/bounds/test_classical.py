import itertools
import math

import numpy as np
import pytest
import skewcode as sc
from helpers import all_vectors, each, stored
from skewcode import bounds


@each("case", stored("lrs_networks")["ball"])
def test_sum_rank_balls(case):
    sizes = [
        bounds.sum_rank_ball(case["q"], case["m"], case["blocks"], radius)
        for radius in range(len(case["recomputed"]))
    ]
    assert sizes == case["recomputed"]


def test_balls_are_counted_words():
    words = all_vectors(sc.GF(8), 4)
    for ball, weights in (
        (lambda r: bounds.hamming_ball(8, 4, r), sc.metrics.hamming_weight(words)),
        (lambda r: bounds.rank_ball(2, 3, 4, r), sc.metrics.rank_weight(words)),
    ):
        assert [ball(radius) for radius in range(6)] == np.cumsum(
            np.bincount(weights, minlength=6)
        ).tolist()


def test_a_hundred_blocks():
    assert bounds.sum_rank_ball(4, 3, [1] * 100, 37) == bounds.hamming_ball(64, 100, 37)
    full_rank = math.prod(2**10 - 2**i for i in range(8))
    assert bounds.sum_rank_ball(2, 10, [8] * 100, 799) == 2**8000 - full_rank**100


def test_codes_that_meet_the_bounds():
    assert bounds.sphere_packing(2, 23, 7) == 2**12
    assert bounds.sphere_packing(3, 11, 5) == 3**6
    assert bounds.singleton(256, 255, 33) == 256**223
    assert (
        bounds.rank_singleton(2, 32, 20, 5) == bounds.rank_singleton(2, 20, 32, 5) == 2 ** (32 * 16)
    )
    assert bounds.sum_rank_singleton(16, 4, [4] * 15, 31) == 16 ** (4 * 30)


@each(("m", "blocks"), [(1, [1] * 7), (2, [4]), (2, [3, 1]), (3, [2, 1])])
def test_a_greedy_code_lies_between_the_bounds(m, blocks):
    for d in range(1, sum(blocks) + 2):
        left = all_vectors(sc.GF(2**m), sum(blocks))
        for size in itertools.count(1):  # noqa: B007
            left = left[sc.metrics.sum_rank_distance(left, left[0], blocks) >= d]
            if len(left) == 0:
                break
        upper = min(
            bounds.sum_rank_singleton(2, m, blocks, d),
            bounds.sum_rank_sphere_packing(2, m, blocks, d),
        )
        assert bounds.sum_rank_gilbert_varshamov(2, m, blocks, d) <= size <= upper
    assert bounds.gilbert_varshamov(2, 7, 3) == 5
    assert (bounds.rank_gilbert_varshamov(2, 2, 2, 2), bounds.rank_sphere_packing(2, 3, 3, 3)) == (
        2,
        10,
    )


def test_bad_input():
    with pytest.raises(ValueError, match="power of a prime"):
        bounds.rank_ball(6, 2, 2, 1)
    with pytest.raises(sc.TooLargeError, match="bits"):
        bounds.hamming_ball(2, 10**12, 1)
    with pytest.raises(sc.TooLargeError, match="many minutes"):
        bounds.sum_rank_ball(2, 100, [100] * 1000, 50_000)
