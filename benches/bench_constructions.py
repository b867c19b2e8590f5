"""Tasks whose target is a time that a user will wait. That budget takes the place of the peer."""

import numpy as np
import skewcode as sc


def budget(seconds):
    return [("budget", lambda: float(seconds))]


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
