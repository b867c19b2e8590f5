"""Constructions, bounds and estimates, against the time that a user will wait."""

import numpy as np
import pytest
import skewcode as sc
from peers.processes import fresh

TITLE = "Constructions and bounds"


def test_support_constraints(clock):
    zero_sets = [np.flatnonzero(row) for row in np.random.default_rng(1).random((64, 128)) < 0.4]
    k_tilde = clock(
        "k̃ of 64 rows of zeros", lambda: sc.SupportConstraints(zero_sets, 128).k_tilde, budget=1
    )
    assert sc.SupportConstraints(zero_sets, 128).reed_solomon().parent.k == k_tilde


def test_network_design(clock):
    random = np.random.default_rng(1)
    lengths, sources = random.integers(1, 6, 30), [[i, *random.choice(30, 3)] for i in range(30)]
    plan = clock(
        "design for 30 messages", lambda: sc.network.design(lengths, sources, 2, 2, 3), budget=10
    )
    assert plan.constraints.k_tilde == plan.k_tilde


def test_rare_failures(clock):
    code = "sc.Interleaved(sc.Alternant.random(2, 10, 51), 10)"
    program = fresh(f"print(sc.estimate_rare({code}, sc.channels.Burst(43)).rate)")
    rate = clock("rare estimate at s=10, t=43, new process", program, budget=10)
    assert float(rate) == pytest.approx(1.2e-13, rel=0.05)


FIGURES = [(2, 10, 51, s) for s in (2, 5, 10, 25, 50, 80)]
FIGURES += [(2, 11, 101, s) for s in (2, 5, 10, 25)] + [(32, 2, 51, s) for s in (2, 10)]


@pytest.mark.parametrize(
    ("work", "figures", "seconds"),
    [("the largest figure", [(2, 11, 101, 25)], 20), ("all twelve figures", FIGURES, 60)],
)
def test_bounds(clock, tmp_path, work, figures, seconds):
    path = tmp_path / "bounds.png"
    program = fresh(f"for figure in {figures}: sc.plot_bounds(*figure, {str(path)!r})")
    clock(f"bounds of {work}, new process", program, budget=seconds)
    assert path.stat().st_size > 10_000


def test_lifted_dimensions(clock):
    work = "dimensions of quadratic-lifted codes, q = 256 for all r and q = 4096 for one"

    def ours():
        return sc.bounds.lifted.dimensions(256, quadratic=True), sc.QuadraticLiftedRS(4096, 64).k

    dimensions, k = clock(work, ours, budget=5)
    assert dimensions[-1] == 1 < k < 4096**2


def test_lifted_encoding(clock):
    code = sc.QuadraticLiftedRS(256, 16)
    message = code.field.random(code.k, seed=1)
    work = "encode and decode a quadratic-lifted word of length 65,536"
    found = clock(work, lambda: code.decode(code.encode(message), threads=1).message, budget=0.1)
    assert np.array_equal(found, message)


def test_local_recovery(clock):
    code, channel = sc.QuadraticLiftedRS(8, 3), sc.channels.LocalErasure(0.6)

    def ours():
        return sc.simulate(code, channel, max_trials=10**8, threads=1)

    stats = clock("10^8 trials of local recovery, q = 8", ours, budget=60)
    assert stats.rate == pytest.approx(0.0347, rel=0.02)
