"""Simulations with parts written in Python. Times are for one trial."""

import numpy as np
import pytest
import skewcode as sc
from scipy.stats import fisher_exact

TRIALS = 400_000
CODE = sc.ReedSolomon(255, 223)


def by_hand(channel, batch):
    """The loop that a user would write, counting words alone. Returns the errors."""
    errors = 0
    for index in range(TRIALS // batch):
        sent = CODE.encode(CODE.field.random((batch, CODE.k), seed=index))
        received = channel.apply(CODE, sent, seed=index).words
        out = CODE.decode(received, threads=1)
        errors += int(np.any(out.codeword != sent, axis=1).sum())
    return errors


def own(code, reception):
    return code.decode(reception.words)


@pytest.mark.parametrize("p", [0.03, 0.06])
def test_a_decoder_in_python(race, p):
    channel, counted = sc.channels.Symmetric(p), []
    peers = [
        (
            "a NumPy loop",
            lambda size=size: counted.append(by_hand(channel, size)),
            TRIALS // size * size,
        )
        for size in (1024, 4096, 16384)
    ]
    stats = race(
        f"trial of RS(255,223) at p = {p}, with a decoder in Python",
        lambda: sc.simulate(CODE, channel, decoder=own, max_trials=TRIALS, threads=1),
        TRIALS,
        peers,
        1,
        rounds=4,
    )
    assert stats.errors == sc.simulate(CODE, channel, max_trials=TRIALS).errors
    trials = peers[0][2]
    table = [[stats.errors, TRIALS - stats.errors], [counted[0], trials - counted[0]]]
    assert fisher_exact(table).pvalue > 1e-4
