"""Calls with one word, and with few. Times are for one word."""

import numpy as np
import pytest
import skewcode as sc
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from peers import pqclean, rivals
from peers.rivals import WORDS, transmit
from report import figure
from turns import ROUNDS, Runner, take_turns

TITLE = "One word a call"
RS, SHORT_RS = sc.ReedSolomon(255, 223), sc.ReedSolomon(15, 9)
GOPPA = sc.Goppa.random(q=2, m=12, degree=64, n=3488)
SIZES = [1, 2, 4, 8, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 513, 640, 768, 1024]
#: A smaller batch takes clearly longer than a larger one from this factor on.
CLIFF = 1.3


def one_by_one(race, name, code, peers, target):
    sent, received = transmit(code, code.radius, WORDS)
    words, work = list(received), f"{name}, {code.radius} errors"
    outs = race(work, lambda: [code.decode(word) for word in words], WORDS, peers, target, batch=1)
    assert np.array_equal([out.codeword for out in outs], sent)


@pytest.mark.parametrize(("code", "target"), [(RS, 3), (SHORT_RS, 0.5)])
def test_reed_solomon(race, code, target):
    one_by_one(race, f"RS({code.n},{code.k})", code, rivals.libfec(code, code.radius), target)


def test_goppa(race):
    with pqclean.decapsulation() as peer:
        one_by_one(race, "Goppa 3488", GOPPA, [peer], 1)


def decoding_in_calls_of(size, code, received):
    """Small batches are repeated on other words, which the branch predictor has not seen."""
    calls = max(1, 128 // size)
    batches = [received[call * size : (call + 1) * size] for call in range(calls)]
    batches = [batch[0] for batch in batches] if size == 1 else batches
    return Runner(str(size), lambda: [code.decode(batch) for batch in batches], calls * size)


@pytest.fixture
def over_sizes(add_target):
    """Times each size, in turns with some peers, and reports the steepest cliff: the largest
    factor by which a call takes longer than one with more words."""

    def measure(name, code, peers=(), rounds=ROUNDS):
        sent, received = transmit(code, code.radius, max(SIZES))
        ours = [decoding_in_calls_of(size, code, received) for size in SIZES]
        take_turns([*ours, *peers], rounds)
        for size, runner in zip(SIZES, ours, strict=True):
            assert (runner.result[0].codeword == sent[:size]).all()
        calls = np.multiply([runner.seconds for runner in ours], SIZES)
        cliff = max(calls[index] / calls[index + 1 :].min() for index in range(len(SIZES) - 1))
        add_target(f"steepest cliff of {name}", figure(cliff), f"below {CLIFF}", cliff < CLIFF)
        return ours

    return measure


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("RS(1023,500)", sc.ReedSolomon(1023, 500)),
        ("BCH(8191,8087)", sc.BCH(8191, d=17)),
        ("RS(256,224) over GF(257)", sc.ReedSolomon(256, 224, sc.GF(257))),
        ("five rows, d = 51", sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 5)),
    ],
)
def test_no_cliff(over_sizes, name, code):
    over_sizes(name, code, rounds=7)


def test_plot(over_sizes, output):
    plot = Figure(figsize=(9, 6), layout="constrained")
    panels = plot.subplots(2, 2, sharex=True)
    with pqclean.decapsulation() as decapsulation:
        cases = [
            ("RS(255,223)", RS, rivals.libfec(RS, 16)),
            ("RS(15,9)", SHORT_RS, rivals.libfec(SHORT_RS, 3)),
            ("BCH(1023,778)", sc.BCH(1023, d=51), rivals.bchlib(10, 25, 25)),
            ("Goppa 3488", GOPPA, [decapsulation]),
        ]
        for panel, (name, code, ways) in zip(panels.flat, cases, strict=True):
            peers = [Runner(*way) for way in ways]
            ours = over_sizes(name, code, peers)
            fastest = min(peers, key=lambda peer: peer.seconds)
            draw(panel, f"{name}, {code.radius} errors", ours, fastest)
    plot.supxlabel("words in a call")
    plot.supylabel("µs for a word")
    plot.savefig(output / "batch-size.png", dpi=100)


def draw(panel, title, ours, peer):
    low, median, high = 1e6 * np.transpose([np.quantile(r.times, [0.25, 0.5, 0.75]) for r in ours])
    panel.loglog(SIZES, median, marker=".", label="skewcode")
    panel.fill_between(SIZES, low, high, alpha=0.3)
    panel.axhline(1e6 * peer.seconds, color="C1", linestyle="--", label=peer.name)
    panel.set_title(title)
    panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    panel.yaxis.set_minor_formatter("")
    for axis in panel.xaxis, panel.yaxis:
        axis.set_major_formatter("{x:g}")
    panel.grid(alpha=0.3)
    panel.legend(loc="lower left")
