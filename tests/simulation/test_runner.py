import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import each, python, stored
from scipy import stats
from skewcode.channels import AWGN, Burst, Erasure, Symmetric

RS = sc.ReedSolomon(15, 9)
TASKS = [
    (RS, Symmetric(0.15, erasures=0.1)),
    (sc.Interleaved(sc.Alternant.random(2, 6, 13), 3), Burst(9)),
    (sc.Interleaved(sc.BCH(26, d=7, q=3), 2), Symmetric(0.1)),
    (sc.BCH(255, 131), Symmetric(0.07)),
    (sc.Interleaved(sc.BCH(63, d=9, q=4), 2), AWGN(3.5)),
    (sc.LinearCode(sc.BCH(15, 5).generator_matrix), Burst(4)),
]


def is_plausible(result, rate):
    low, high = result.interval(0.9999)
    return low <= rate <= high


@each(
    ("code", "channel", "p", "limit"),
    [
        (sc.ReedSolomon(255, 223), Symmetric(0.05), 0.05, 16),
        (sc.BCH(127, 64), Symmetric(0.06), 0.06, 10),
        (sc.GRS(sc.GF(13), range(13), 6), Symmetric(0.2), 0.2, 3),
        (RS, Erasure(0.3), 0.3, 6),
        (RS, AWGN(4), 1 - stats.norm.cdf((1.2 * 10**0.4) ** 0.5) ** 4, 3),
    ],
)
def test_bounded_distance_decoding_follows_the_binomial_tail(code, channel, p, limit):
    assert is_plausible(
        sc.simulate(code, channel, max_trials=50_000), stats.binom.sf(limit, code.n, p)
    )


def test_failures_and_miscorrections_are_told_apart():
    result = sc.simulate(sc.ReedSolomon(7, 5), Burst(2), max_trials=50_000)
    assert result.errors == result.trials
    assert stats.binomtest(result.miscorrections, result.trials, 735 / 1029).pvalue > 1e-4


@pytest.mark.parametrize(
    "reference", stored("interleaved_bounds")["sets"], ids=lambda r: "{q}-{m}-{d}-{s}".format(**r)
)
def test_rates_agree_with_the_reference_simulations(reference):
    code = sc.Interleaved(
        sc.Alternant.random(reference["q"], reference["m"], reference["d"]), reference["s"]
    )
    assert code.joint_radius == reference["t_max"]
    for t, trials, errors, _ in reference["mc"]:
        ours = sc.simulate(code, Burst(t), max_trials=min(trials, 100_000 // code.s))
        assert (
            stats.fisher_exact(
                [[errors, trials - errors], [ours.errors, ours.trials - ours.errors]]
            ).pvalue
            > 1e-4
        )


@each(("code", "channel"), TASKS)
def test_counts_depend_on_the_seed_alone(code, channel):
    result = sc.simulate(code, channel, max_trials=3001, threads=1)
    assert result.errors > 0
    assert sc.simulate(code, channel, max_trials=3001, threads=3) == result
    assert sc.simulate(code, channel, max_trials=3001, full_chain=True) == result
    assert sc.simulate(code, channel, max_trials=3001, seed=2).failures != result.failures
    stopped = sc.simulate(code, channel, max_errors=90, threads=5)
    assert (stopped.errors, stopped.trials) == (90, result.failed_trials[89] + 1)
    assert stopped == sc.simulate(code, channel, max_errors=90, threads=1)


@each("level", ["off", "avx2"])
def test_counts_do_not_depend_on_the_instruction_set(level, tmp_path):
    (tmp_path / "tasks").write_bytes(pickle.dumps(TASKS))
    script = """if True:
        import pickle, sys, skewcode as sc
        for task in pickle.load(open(sys.argv[1], "rb")):
            print(repr(sc.simulate(*task, max_errors=300)))
    """
    output = python("-c", script, tmp_path / "tasks", SKEWCODE_SIMD=level).stdout
    assert output.splitlines() == [repr(sc.simulate(*task, max_errors=300)) for task in TASKS]


def test_the_random_streams_are_those_of_their_version():
    """These counts record the streams. If they change, so must STREAM_VERSION."""
    results = [sc.simulate(*task, max_trials=1000) for task in TASKS]
    assert [(result.failures, result.miscorrections) for result in results] == [
        (311, 37),
        (315, 0),
        (642, 4),
        (408, 0),
        (897, 0),
        (627, 373),
    ]


@each(("code", "channel"), TASKS)
def test_any_trial_can_be_replayed(code, channel):
    result = sc.simulate(code, channel, max_trials=60, seed=7)
    trials = [sc.replay(code, channel, number, seed=7) for number in range(60)]
    assert (
        tuple(n for n, trial in enumerate(trials) if trial.outcome != "success")
        == result.failed_trials
    )
    assert sum(trial.outcome == "miscorrection" for trial in trials) == result.miscorrections
    assert pickle.loads(pickle.dumps((result, trials[0]))) == (result, trials[0])


def test_a_run_that_stops_on_time_is_the_start_of_a_longer_one():
    result = sc.simulate(RS, Symmetric(0.1), max_trials=None, max_seconds=0.3)
    assert result.seconds >= 0.3
    assert result == sc.simulate(RS, Symmetric(0.1), max_trials=result.trials)


def test_a_sweep_is_a_list_of_simulations():
    results = sc.sweep(RS, (Burst(t) for t in (3, 4)), max_trials=1e3)
    assert results == [sc.simulate(RS, Burst(t), max_trials=1000) for t in (3, 4)]
    assert [result.rate for result in results] == [0, 1]


@each(("errors", "trials"), [(0, 10), (3, 10), (10, 10), (15, 10**6), (1, 10**10)])
def test_intervals_are_exact(errors, trials):
    low, high = sc.Stats(
        code="", channel=Burst(1), seed=1, trials=trials, failures=errors
    ).interval()
    assert low == 0 if errors == 0 else np.isclose(stats.binom.sf(errors - 1, trials, low), 0.025)
    assert (
        high == 1 if errors == trials else np.isclose(stats.binom.cdf(errors, trials, high), 0.025)
    )


@each(
    ("options", "cause"),
    [
        ({"max_trials": None}, "would never end"),
        ({"max_trials": 0}, "max_trials must be from 1"),
        ({"max_errors": 1.5}, "max_errors must be an integer"),
        ({"max_seconds": -1}, "max_seconds must be at least 0"),
        ({"seed": -1}, "seed must be at least 0"),
        ({"channel": 3}, "must be a channel"),
        ({"code": "rs"}, "must be a code"),
    ],
)
def test_bad_arguments(options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        sc.simulate(**{"code": RS, "channel": Burst(1), **options})


@each(
    ("code", "channel"),
    [
        (sc.LiftedRS(256, 2), sc.channels.Erasure(0.001)),
        (sc.ReedSolomon(65535, 65503), sc.channels.FixedWeight(17)),
    ],
)
def test_the_full_chain_of_a_long_code_needs_no_matrix(code, channel):
    full, zero = (sc.simulate(code, channel, max_trials=3, full_chain=f) for f in (True, False))
    assert (full.trials, full.errors) == (3, zero.errors)
    assert "generator_matrix" not in vars(code)
