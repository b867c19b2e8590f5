"""Words without errors are decoded in a plain matrix code by elimination, without its distance."""

import itertools

import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, each, same
from skewcode.codes.analysis import distances, sum_rank

C = sc.channels


@pytest.fixture
def no_search(monkeypatch):
    def refuse(*_, **__):
        raise AssertionError("the distance was searched for")

    monkeypatch.setattr(distances, "bounds", refuse)
    monkeypatch.setattr(sum_rank, "distance_bounds", refuse)


@each(
    "code",
    [
        sc.LinearCode.random(sc.GF(2), 256, 128),
        sc.LinearCode.random(sc.GF(2), 100_000, 8),
        sc.LinearCode.random(sc.GF(3**39), 90, 45),
        sc.LinearCode.random(sc.GF(2**40), 40, 15, metric=sc.metrics.Rank()),
        sc.Interleaved(sc.LinearCode.random(sc.GF(5), 200, 100), 3),
        sc.BCH(255, 131).dual(),
    ],
)
def test_long_codes_need_no_search(code, no_search):
    messages = code.field.random((3, *code.message_shape), seed=1)
    sent = code.encode(messages)
    assert same(code.decode(sent).message, messages)
    for erasures in 10, (code.n - code.k) * 3 // 4:
        out = code.decode(*C.FixedWeight(0, erasures=erasures).apply(code, sent, seed=2))
        assert out.ok.all()
        assert same(out.codeword, sent)
    assert not code.decode(sent, np.arange(code.n) >= code.k - 1).ok.any()
    assert sc.simulate(code, C.Erasure(0.1), max_trials=5).errors == 0


def test_the_failure_rate_is_that_of_a_random_binary_matrix(no_search):
    """128 random columns of height 128 are independent with the probability 0.2888."""
    code = sc.LinearCode.random(sc.GF(2), 256, 128)
    stats = sc.simulate(code, C.FixedWeight(0, erasures=128), max_trials=3000)
    low, high = stats.interval(0.999)
    assert low < 1 - 0.2888 < high
    assert stats.miscorrections == 0


@each(("q", "n", "k"), [(2, 7, 3), (3, 6, 2), (4, 5, 3), (5, 3, 0), (2, 3, 3)])
def test_erasures_are_filled_in_exactly_if_one_codeword_agrees(q, n, k, no_search):
    code = sc.LinearCode.random(sc.GF(q), n, k)
    codewords = all_codewords(code)
    for erased in map(np.array, itertools.product([False, True], repeat=n)):
        agreeing = (codewords[:, None, ~erased] == codewords[:, ~erased]).all(-1).sum(1)
        out = code.decode(codewords + code.field(erased), erased)
        assert same(out.ok, agreeing == 1)
        assert same(out.codeword[out.ok], codewords[out.ok])


@each("s", [1, 2])
def test_the_first_batch_is_decoded_like_later_ones(s):
    """The first makes the search decoder only for its words with errors."""
    row = sc.LinearCode(sc.BCH(15, 5).generator_matrix)
    code = sc.Interleaved(row, s) if s > 1 else row
    sent = code.encode(code.field.random((500, *code.message_shape), seed=1))
    reception = C.Symmetric(0.1, erasures=0.4).apply(code, sent, seed=2)
    first = code.decode(*reception)
    assert 100 < first.ok.sum() < 450
    assert first == code.decode(*reception)


def test_a_shortened_code_does_not_prove_again_what_its_parent_has(monkeypatch):
    floors, search = [], distances.searches.distance_bounds

    def recording(*arguments, floor, **options):
        floors.append(floor)
        return search(*arguments, floor=floor, **options)

    monkeypatch.setattr(distances.searches, "distance_bounds", recording)
    assert sc.ReedMuller(2, 2, 8).shorten(1).radius == 31
    assert floors == [64]
