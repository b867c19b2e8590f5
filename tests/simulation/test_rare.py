import json
import math

import numpy as np
import pytest
import skewcode as sc
from helpers import each, run, stored
from skewcode.channels import Burst, Erasure, Symmetric

SETS = stored("interleaved_bounds")["sets"]


def alternant(q, m, d, s):
    return sc.Interleaved(sc.Alternant.random(q, m, d), s)


@pytest.mark.parametrize(
    ("figure", "row"),
    [(figure, row) for figure in SETS for row in figure.get("rare", [])],
    ids=lambda x: str(x)[:30],
)
def test_reference_estimates(figure, row):
    t, rate, stderr = row
    estimate = sc.estimate_rare(
        alternant(*(figure[key] for key in "qmds")), Burst(t), max_samples=5000
    )
    assert abs(estimate.rate - rate) < 4 * math.hypot(stderr, estimate.stderr) + 1e-4 * rate
    assert estimate.stderr < 0.03 * rate
    assert estimate.lower <= estimate.rate <= estimate.upper
    assert estimate.unresolved < 0.1 * rate


@each(
    ("code", "channel"),
    [
        (alternant(2, 6, 13, 3), Burst(9)),
        (alternant(2, 5, 14, 6), Burst(10)),  # mostly drawn by relations
        (alternant(2, 4, 12, 5), Burst(9)),
        (alternant(3, 2, 7, 4), Burst(4)),
        (alternant(4, 2, 10, 3), Burst(5, erasures=2)),
        (alternant(16, 1, 7, 2), Burst(4)),  # planted
        (alternant(9, 1, 7, 2), Burst(4)),
        (alternant(2, 4, 7, 6), Burst(5)),  # exact
        (alternant(2, 6, 13, 3), Symmetric(0.08, columns=True)),
        (sc.BCH(63, 39), Symmetric(0.04)),
    ],
)
def test_agrees_with_plain_simulation(code, channel):
    estimate = sc.estimate_rare(code, channel, max_samples=30_000)
    plain = sc.simulate(code, channel, max_trials=200_000)
    assert plain.errors > 100
    assert abs(estimate.rate - plain.rate) < 4 * math.hypot(
        estimate.stderr, math.sqrt(plain.errors) / plain.trials
    )
    assert estimate.stderr < 0.05 * estimate.rate


def test_small_runs_are_unbiased_and_know_their_error():
    code = alternant(4, 2, 9, 3)
    estimates = [
        sc.estimate_rare(code, Burst(6), max_samples=100, seed=seed) for seed in range(150)
    ]
    rates = np.array([estimate.rate for estimate in estimates])
    plain = sc.simulate(code, Burst(6), max_trials=400_000)
    assert abs(rates.mean() - plain.rate) < 4 * math.hypot(
        rates.std() / 150**0.5, plain.errors**0.5 / plain.trials
    )
    assert 0.7 < rates.std() / np.mean([estimate.stderr**2 for estimate in estimates]) ** 0.5 < 1.4


def test_what_is_certain_and_what_is_not():
    code = alternant(32, 2, 51, 2)
    assert [sc.estimate_rare(code, Burst(t)).interval() for t in (25, 34, 900)] == [
        (0, 0),
        (1, 1),
        (1, 1),
    ]
    estimate = sc.estimate_rare(code, Burst(32), threads=1)
    assert estimate == sc.estimate_rare(code, Burst(32), threads=3)
    assert "may be too low" in estimate.warning
    assert estimate.unresolved == pytest.approx(
        float(sc.bounds.interleaved.rs_upper(32, 2, 51, 2, 32)), rel=0.1
    )
    assert sc.estimate_rare(alternant(2, 10, 51, 80), Burst(26)).log10_rate == pytest.approx(
        SETS[9]["collinear"][0]
    )
    assert sc.estimate_rare(
        alternant(2, 10, 51, 10), Symmetric(0.01, columns=True)
    ).log10_rate == pytest.approx(-15.9, abs=0.05)


@each(
    ("code", "channel", "cause"),
    [
        (alternant(2, 4, 5, 2), Symmetric(0.1), "columns=True"),
        (sc.BCH(7, 4), Erasure(0.1), "FixedWeight"),
        (sc.Gabidulin(sc.GF(8), 3, 1), Burst(1), "must be a GRS"),
    ],
)
def test_what_it_does_not_cover(code, channel, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        sc.estimate_rare(code, channel)


@pytest.mark.parametrize("figure", SETS, ids=lambda r: "{q}-{m}-{d}-{s}".format(**r))
def test_thresholds(figure):
    assert (
        sc.decoding_threshold(alternant(*(figure[key] for key in "qmds")), trials=300)
        == figure["threshold"]
    )


def test_thresholds_below_the_joint_radius_and_in_other_metrics():
    assert sc.decoding_threshold(alternant(2, 6, 13, 3)) == 8
    assert sc.decoding_threshold(sc.ReedSolomon(7, 7)) == 0
    assert sc.decoding_threshold(sc.Interleaved(sc.Gabidulin(sc.GF(2**12), 12, 3), 2)) == 6


def test_the_command(tmp_path):
    flags = ["simulate", "alternant", "--m", "10", "--d", "51", "--s", "10"]
    result = run(*flags, "--errors", "42..43", "--rare", "--bounds", "--plot", tmp_path / "a.png")
    heading, *_, last = result.stdout.splitlines()[1:]
    assert heading.split()[-4:] == ["L.A", "L.T", "U", "collinear"]
    assert last.split()[1] == last.split()[-1] == "1.20e-13"
    assert json.loads(run(*flags, "--threshold", "--json").stdout)["threshold"] == 45
    result = run(
        *flags[:2], "--q=32", "--m=2", "--d=51", "--s=2", "--errors=32", "--rare", "--json"
    )
    assert json.loads(result.stdout)[0]["warning"] in result.stderr
    assert "fixed number of errors" in run(*flags, "--p", "0.1", "--bounds").stderr
