"""Growth of time and memory with the size of a task."""

import pytest
import skewcode as sc
from peers.processes import fresh
from report import figure

TITLE = "Growth"
F = sc.GF(2**16)


def decoding(code, words, channel=sc.channels.Burst):
    received = channel(code.radius).apply(code, code.field.zeros((words, code.n)), seed=1).words
    return lambda: not code.decode(received).codeword.any()


def reed_solomon(n, redundancy, words, field=F):
    return decoding(sc.ReedSolomon(n, n - redundancy, field), words)


def linearized_rs(order, q, blocks):
    code = sc.LinearizedRS(sc.GF(order), blocks, sum(blocks) // 2, q)
    return decoding(code, 256, sc.channels.SumRank)


def joint_decoding(s):
    """Just beyond the joint radius, where every trial is decoded."""
    code, channel = sc.Interleaved(sc.Alternant.random(2, 10, 51), s), sc.channels.Burst(50)
    return lambda: sc.simulate(code, channel, max_trials=2048).errors == 2048


def elimination(size):
    matrix = F.random((size, size), seed=1)
    return lambda: sc.linalg.rank(matrix) == size


def product(degree, order):
    f = sc.SkewRing.frobenius(sc.GF(order)).random(degree, seed=1)
    return lambda: (f * f).degree == 2 * degree


#: For each task: how to make it from its size, two sizes, and the most that its time may grow.
TASKS = {
    "one RS word of rate 1/2 over GF(2^16), length": (
        lambda n: reed_solomon(n, n // 2, 1),
        6500,
        65_000,
        30,
    ),
    "the same over GF(65537)": (
        lambda n: reed_solomon(n, n // 2, 1, sc.GF(65537)),
        6500,
        65_000,
        30,
    ),
    "512 RS words with d = 51, length": (lambda n: reed_solomon(n, 50, 512), 500, 5000, 20),
    "512 RS words of rate 9/10, length": (
        lambda n: reed_solomon(n, n // 10, 512),
        1000,
        10_000,
        200,
    ),
    "2,048 failing joint decodings, rows": (joint_decoding, 25, 250, 20),
    "256 Gabidulin words over GF(2^64), length": (
        lambda n: linearized_rs(2**64, 2, [n]),
        32,
        64,
        5,
    ),
    "256 LRS words over GF(256^2), length": (
        lambda n: linearized_rs(2**16, 256, [2] * (n // 2)),
        240,
        480,
        5,
    ),
    "rank over GF(2^16), rows": (elimination, 256, 2560, 2000),
    "skew product over GF(2^16), degree": (lambda n: product(n, 2**16), 4096, 16_384, 16),
    "skew product over GF(2^64), degree": (lambda n: product(n, 2**64), 4096, 16_384, 16),
    "skew product over GF(3^10), degree": (lambda n: product(n, 3**10), 4096, 16_384, 16),
}


@pytest.mark.parametrize("work", TASKS)
def test_time(growth, work):
    make, small, large, most = TASKS[work]
    assert all(growth(work, (f"{small:,}", make(small)), (f"{large:,}", make(large)), most))


MAIN_JOB = """
code = sc.Interleaved(sc.Alternant.random(2, 10, 51), {})
sc.simulate(code, sc.channels.Burst(41), max_trials={}, threads=2)"""
LIFTED = "code = sc.QuadraticLiftedRS(256, 16); code.decode(code.encode([1] * code.k)).message"
RS_WORD = "sc.ReedSolomon({0}, {1}).decode([1] + [0] * ({0} - 1))"
TURBO = """
rows = sc.BCH(31, 26).extend()
code, decoder = sc.Product(rows, rows), sc.decoders.ChasePyndiah(5, 8)
sc.simulate(code, sc.channels.BPSK(3), decoder=decoder, max_trials={}, threads=2)"""
#: Each program, and the megabytes that it may take.
PROGRAMS = {
    "the import": ("", 56),
    "the main job, 10^5 trials": (MAIN_JOB.format(5, 10**5), 74),
    "the main job, 10^6 trials": (MAIN_JOB.format(5, 10**6), 74),
    "the same code with s = 50": (MAIN_JOB.format(50, 10**4), 96),
    "the same code with s = 500": (MAIN_JOB.format(500, 10**3), 282),
    "turbo decoding, 10^3 trials": (TURBO.format(10**3), 75),
    "turbo decoding, 10^5 trials": (TURBO.format(10**5), 75),
    "a quadratic-lifted word of length 65,536": (LIFTED, 65),
    "an RS word of length 6,500": (RS_WORD.format(6500, 6000), 84),
    "an RS word of length 65,000": (RS_WORD.format(65000, 60000), 80),
}


@pytest.mark.parametrize("work", PROGRAMS)
def test_memory(add_row, add_target, work):
    peak = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    program, budget = PROGRAMS[work]
    megabytes = int(fresh(f"{program}\n{peak}")()) / 1000
    what, measured = f"peak memory of {work}", f"{figure(megabytes)} MB"
    add_row("figures", what, measured)
    add_target(what, measured, f"{budget} MB", megabytes <= budget)
