from concurrent.futures import ThreadPoolExecutor

import pytest
import skewcode as sc
from helpers import each
from scipy.stats import binomtest
from skewcode.channels import BSC
from skewcode.decoders import Algebraic, RowWise

CODE, CHANNEL = sc.Interleaved(sc.BCH(15, 7), 2), BSC(0.08)


def timid(code, reception):
    return Algebraic(1).decode(code, reception).codeword


DECODERS = [Algebraic(), RowWise(), timid]


def test_the_pairs_are_those_of_separate_runs():
    both = sc.compare(CODE, CHANNEL, DECODERS, max_trials=1234, keep=1000)
    apart = [sc.simulate(CODE, CHANNEL, decoder=d, max_trials=1234, keep=1000) for d in DECODERS]
    assert both.stats == apart
    assert [stats.counters for stats in both.stats] == [stats.counters for stats in apart]
    erring = [set(stats.failed_trials) for stats in apart]
    assert [len(numbers) for numbers in erring] == [stats.errors for stats in apart]
    for first in range(3):
        for second in range(3):
            only = sorted(erring[first] - erring[second])
            assert both.only(first, second) == len(only)
            assert list(both.trials_only(first, second)) == only


def test_the_p_value_is_that_of_the_sign_test():
    both = sc.compare(CODE, CHANNEL, DECODERS[:2], max_trials=30)
    expected = binomtest(both.only(0, 1), both.only(0, 1) + both.only(1, 0)).pvalue
    assert both.p_value(0, 1) == both.p_value(1, 0) == pytest.approx(expected)
    assert both.p_value(1, 1) == 1


@each("limit", ["errors", "miscorrections"])
def test_it_stops_when_the_last_decoder_reaches_the_limit(limit):
    options = {f"max_{limit}": 150, "max_trials": None}
    both = sc.compare(CODE, CHANNEL, DECODERS[:2], **options)
    alone = [sc.simulate(CODE, CHANNEL, decoder=decoder, **options) for decoder in DECODERS[:2]]
    assert {stats.trials for stats in both.stats} == {max(stats.trials for stats in alone)}
    assert both.only(0, 1) - both.only(1, 0) == both.stats[0].errors - both.stats[1].errors
    with ThreadPoolExecutor(2) as pool:
        assert sc.compare(CODE, CHANNEL, DECODERS[:2], executor=pool, **options) == both


def test_a_comparison_that_stops_on_time_is_the_start_of_a_longer_one():
    both = sc.compare(CODE, CHANNEL, DECODERS, max_trials=None, max_seconds=0.1)
    assert both == sc.compare(CODE, CHANNEL, DECODERS, max_trials=both.stats[0].trials)


def test_mistakes():
    with pytest.raises(ValueError, match="at least one decoder"):
        sc.compare(CODE, CHANNEL, [])
    with pytest.raises(ValueError, match="second must be from 0 to 1"):
        sc.compare(CODE, CHANNEL, DECODERS[:2], max_trials=1).only(0, 2)
