"""Intervals against sums of the binomial distribution in 50 digits."""

from decimal import Decimal, localcontext

import numpy as np
import pytest
import skewcode as sc
from helpers import each
from skewcode.simulation.counters import clopper_pearson


def at_most(count, trials, p):
    """The probability of at most `count` hits."""
    with localcontext(prec=50, Emin=-(10**17)):
        p = Decimal(p)
        term = total = (1 - p) ** trials
        for hits in range(count):
            term *= (trials - hits) * p / ((hits + 1) * (1 - p))
            total += term
        return total


def test_a_thousand_errors_in_a_billion_trials():
    assert clopper_pearson(1000, 10**9) == pytest.approx((9.3897e-7, 1.0640e-6), rel=1e-4)


@each("confidence", [0.5, 0.95, 1 - 1e-6])
@each("trials", [1, 10, 1001, 10**6, 10**9, 10**12, 2**63])
def test_each_end_leaves_its_tail(trials, confidence):
    tail = pytest.approx((1 - confidence) / 2, rel=1e-7)
    for count in (count for count in (0, 1, 2, 9, 100, 999, 1000, 3000) if count <= trials):
        lower, upper = clopper_pearson(count, trials, confidence)
        assert float(1 - at_most(count - 1, trials, lower)) == tail if count else lower == 0
        assert float(at_most(count, trials, upper)) == tail if count < trials else upper == 1


@each(("trials", "tolerance"), [(10**9, 1e-4), (10**12, 1e-4), (10**15, 1e-2)])
def test_many_errors_give_the_normal_interval(trials, tolerance):
    deviation = 1.959963985 * (0.3 * 0.7 / trials) ** 0.5
    lower, upper = clopper_pearson(trials * 3 // 10, trials)
    assert (0.3 - lower, upper - 0.3) == pytest.approx((deviation, deviation), rel=tolerance)


def test_the_extremes_of_confidence():
    assert clopper_pearson(3, 10, 1) == clopper_pearson(0, 0) == (0, 1)


def test_a_counter_of_rare_single_events_has_poissons_interval():
    counter = sc.Counter(total=1000, squares=1000, trials=10**9)
    assert counter.interval() == pytest.approx((9.3897e-7, 1.0640e-6), rel=1e-4)


def test_mcnemars_test_beyond_two_billion_differences(monkeypatch):
    comparison = sc.compare(sc.ReedSolomon(7, 3), sc.channels.Burst(1), [None, None], max_trials=1)
    assert comparison.p_value(0, 1) == 1
    # The counts are two standard deviations of 50,000 from their mean.
    counts = 5 * 10**9 - 10**5, 5 * 10**9 + 10**5
    monkeypatch.setattr(sc.Comparison, "only", lambda self, first, second: counts[first])
    assert comparison.p_value(0, 1) == pytest.approx(0.0455, abs=1e-5)


def test_stopping_at_errors_raises_the_mean_but_keeps_the_confidence():
    errors, p = 5, 1e-3
    trials = errors + np.random.default_rng(1).negative_binomial(errors, p, 200_000)
    assert np.mean(errors / trials) / p == pytest.approx(errors / (errors - 1), rel=0.01)
    # The interval holds p for the numbers of trials in a range, which must have 95% of the runs.
    least, most = np.quantile(trials, [0.025, 0.975]).astype(int).tolist()
    assert clopper_pearson(errors, int(least * 1.01))[0] < p < clopper_pearson(errors, most)[1]
