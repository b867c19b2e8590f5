"""Constructions, bounds and estimates, against the time that a user will wait."""

import numpy as np
import pytest
import skewcode as sc
from peers.budgets import budget, fresh


def test_support_constraints(race):
    zero_sets = [np.flatnonzero(row) for row in np.random.default_rng(1).random((64, 128)) < 0.4]
    k_tilde = race(
        "k̃ of 64 rows of zeros",
        lambda: sc.SupportConstraints(zero_sets, 128).k_tilde,
        1,
        budget(1),
        1,
    )
    assert sc.SupportConstraints(zero_sets, 128).reed_solomon().parent.k == k_tilde


def test_network_design(race):
    random = np.random.default_rng(1)
    lengths, sources = random.integers(1, 6, 30), [[i, *random.choice(30, 3)] for i in range(30)]
    plan = race(
        "design for 30 messages",
        lambda: sc.network.design(lengths, sources, 2, 2, 3),
        1,
        budget(10),
        1,
    )
    assert plan.constraints.k_tilde == plan.k_tilde


def test_rare_failures(race):
    code = "sc.Interleaved(sc.Alternant.random(2, 10, 51), 10)"
    program = fresh(f"print(sc.estimate_rare({code}, sc.channels.Burst(43)).rate)")
    rate = race("rare estimate at s=10, t=43, new process", program, 1, budget(10), 1, rounds=2)
    assert float(rate) == pytest.approx(1.2e-13, rel=0.05)


FIGURES = [(2, 10, 51, s) for s in (2, 5, 10, 25, 50, 80)]
FIGURES += [(2, 11, 101, s) for s in (2, 5, 10, 25)] + [(32, 2, 51, s) for s in (2, 10)]


@pytest.mark.parametrize(
    ("work", "figures", "seconds"),
    [("the largest figure", [(2, 11, 101, 25)], 20), ("all twelve figures", FIGURES, 60)],
)
def test_bounds(race, tmp_path, work, figures, seconds):
    path = tmp_path / "bounds.png"
    program = fresh(f"for figure in {figures}: sc.plot_bounds(*figure, {str(path)!r})")
    race(f"bounds of {work}, new process", program, 1, budget(seconds), 1, rounds=1)
    assert path.stat().st_size > 10_000


def test_lifted_dimensions(race):
    work = "dimensions of quadratic-lifted codes, q = 256 for all r and q = 4096 for one"

    def ours():
        return sc.bounds.lifted.dimensions(256, quadratic=True), sc.QuadraticLiftedRS(4096, 64).k

    dimensions, k = race(work, ours, 1, budget(5), 1, rounds=3)
    assert dimensions[-1] == 1 < k < 4096**2


def test_lifted_encoding(race):
    code = sc.QuadraticLiftedRS(256, 16)
    message = code.field.random(code.k, seed=1)
    work = "encode and decode a quadratic-lifted word of length 65,536"
    found = race(
        work, lambda: code.decode(code.encode(message), threads=1).message, 1, budget(0.1), 1
    )
    assert np.array_equal(found, message)


def test_local_recovery(race):
    code, channel = sc.QuadraticLiftedRS(8, 3), sc.channels.LocalErasure(0.6)

    def ours():
        return sc.simulate(code, channel, max_trials=10**8, threads=1)

    stats = race("10^8 trials of local recovery, q = 8", ours, 1, budget(60), 1, rounds=1)
    assert stats.rate == pytest.approx(0.0347, rel=0.02)
