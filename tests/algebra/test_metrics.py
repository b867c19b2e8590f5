"""The metrics as objects."""

import pickle

import pytest
import skewcode as sc
from helpers import all_vectors, same
from skewcode.metrics import Hamming, Rank, SumRank


def test_weights_are_the_dimensions_of_spans():
    field = sc.GF(16)
    words = field.random((40, 4), seed=1) * (field.random((40, 4), seed=2) != 1)

    def dimension(symbols, q):
        scalars = field.over(q).embed(all_vectors(sc.GF(q), len(symbols)))
        size = len(set((scalars @ symbols).tolist()))
        return next(rank for rank in range(5) if q**rank == size)

    assert same(Hamming().weight(words), (words != 0).sum(1))
    assert same(Rank().weight(words), [dimension(word, 2) for word in words])
    assert same(
        SumRank([3, 1], 4).distance(words, words[0]),
        [dimension(word[:3], 4) + dimension(word[3:], 4) for word in words - words[0]],
    )


def test_metrics_are_values():
    metrics = [Hamming(), Rank(), Rank(2), SumRank([2, 1]), SumRank([2, 1], 2), SumRank([1, 2])]
    assert len(set(metrics)) == len(metrics)
    assert pickle.loads(pickle.dumps(metrics)) == metrics
    assert SumRank(iter([2, 1])) == SumRank((2, 1))
    assert (Rank().block_lengths(3), SumRank([2, 1]).block_lengths(3)) == ((3,), (2, 1))


def test_bad_parameters_are_named():
    with pytest.raises(ValueError, match="power of a prime"):
        Rank(6)
    with pytest.raises(ValueError, match="at least one block"):
        SumRank([])
    with pytest.raises(ValueError, match="add up to 3, not to n = 4"):
        SumRank([2, 1]).block_lengths(4)
