"""Decoding and simulation. Times are for one word."""

import compileall
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import skewcode as sc
from peers import linux_bch, native
from peers.budgets import fresh
from peers.checked import checked
from peers.sage import sage

WORDS, PEER_WORDS = 8192, 512


def transmit(code, t):
    sent = code.encode(code.field.random((WORDS, code.k), seed=1))
    return sent, np.asarray(sc.channels.Burst(t).apply(code, sent, seed=2).words)


@pytest.mark.parametrize(("n", "k", "target"), [(255, 223, 30), (1023, 973, 25)])
def test_reed_solomon(race, n, k, target):
    code = sc.ReedSolomon(n, k)
    sent, received = transmit(code, code.radius)
    libfec = checked(
        lambda: native.fec(received[:PEER_WORDS], k, code.field.modulus, decode=True),
        sent[:PEER_WORDS],
    )
    work = f"decode RS({n},{k}), {code.radius} errors"
    out = race(
        work,
        lambda: code.decode(received, threads=1),
        WORDS,
        [("libfec", libfec, PEER_WORDS)],
        target,
    )
    assert np.array_equal(out.codeword, sent)


@pytest.mark.parametrize(("m", "t", "target"), [(10, 25, 8), (13, 40, 4)])
def test_bch(race, m, t, target):
    code = sc.BCH(2**m - 1, d=2 * t + 1)
    sent, received = transmit(code, t)
    peer = "bchlib", linux_bch.decoder(m, t, PEER_WORDS), PEER_WORDS
    out = race(
        f"decode BCH {code.n}, {t} errors",
        lambda: code.decode(received, threads=1),
        WORDS,
        [peer],
        target,
    )
    assert np.array_equal(out.codeword, sent)


def test_goppa(race):
    code = sc.Goppa.random(q=2, m=12, degree=64, n=3488)
    sent, received = transmit(code, 64)
    peer = "bchlib, BCH 8191", linux_bch.decoder(13, 40, PEER_WORDS), PEER_WORDS
    out = race(
        "decode Goppa 3488, 64 errors",
        lambda: code.decode(received, threads=1),
        WORDS,
        [peer],
        2,
    )
    assert np.array_equal(out.codeword, sent)


@pytest.mark.parametrize(
    ("work", "t", "batch"), [("no errors", 0, WORDS), ("16 errors, one word a call", 16, 1)]
)
def test_away_from_the_fast_lane(race, work, t, batch):
    code, count = sc.ReedSolomon(255, 223), max(batch, PEER_WORDS)
    sent, received = (words[:count] for words in transmit(code, t))
    libfec = checked(
        lambda: native.fec(received[:PEER_WORDS], code.k, code.field.modulus, decode=True),
        sent[:PEER_WORDS],
    )

    def ours():
        return [code.decode(part, threads=1) for part in received.reshape(-1, batch, code.n)]

    outs = race(f"decode RS(255,223), {work}", ours, count, [("libfec", libfec, PEER_WORDS)], None)
    assert np.array_equal(np.concatenate([out.codeword for out in outs]), sent)


@pytest.mark.parametrize(("n", "q"), [(256, 257), (242, 243)])
def test_odd_characteristic(race, n, q):
    import galois

    code = sc.ReedSolomon(n, n - 32, sc.GF(q))
    (sent, received), theirs = transmit(code, 16), galois.ReedSolomon(n, n - 32, field=galois.GF(q))
    few = theirs.field(received[:64])
    assert np.array_equal(theirs.decode(few, output="codeword"), sent[:64])
    peer = "galois", lambda: theirs.decode(few), len(few)
    work = f"decode RS({n},{n - 32}) over GF({q}), 16 errors"
    out = race(work, lambda: code.decode(received, threads=1), WORDS, [peer], None, rounds=5)
    assert np.array_equal(out.codeword, sent)


def test_a_new_process(race):
    """Both sides build RS(255,223) and correct one error. Their byte code is compiled."""
    compileall.compile_dir(Path(sc.__file__).parent, quiet=1)
    ours = fresh("print(sc.ReedSolomon(255, 223).decode([1] + [0] * 254).codeword.any())")
    program = """if True:
        from sage.all__sagemath_modules import GF, vector
        from sage.coding.grs_code import GeneralizedReedSolomonCode
        F = GF(256)
        code = GeneralizedReedSolomonCode(F.list()[1:], 223)
        print(bool(code.decode_to_code(vector(F, [1] + [0] * 254))))
    """
    command = [os.environ["SAGE_PYTHON"], "-c", program]

    def theirs():
        assert subprocess.check_output(command, text=True) == "False\n"

    peers = [("Sage", theirs)]
    assert race("a new process, up to its first decoded word", ours, 1, peers, 5, 5) == "False\n"


def main_job(trials, threads):
    code = sc.Interleaved(sc.Alternant.random(q=2, m=10, d=51), 5)
    return lambda: sc.simulate(code, sc.channels.Burst(41), max_trials=trials, threads=threads)


def test_simulation(race):
    peer = "bchlib, one row, 25 errors", linux_bch.decoder(10, 25, PEER_WORDS), PEER_WORDS
    stats = race("trial at q=2, m=10, d=51, s=5, t=41", main_job(20_000, 1), 20_000, [peer], 3)
    assert stats.errors < 5


def test_two_threads(race):
    trials, one = 100_000, main_job(100_000, 1)
    stats = race(
        "the same on two threads", main_job(trials, 2), trials, [("one thread", one, trials)], 1.8
    )
    assert stats == one()


def transmit_in_sum_rank(code, words=1024):
    sent = code.encode(code.field.random((words, code.k), seed=1))
    return sent, sc.channels.SumRank(code.radius).apply(code, sent, seed=2).words


def test_gabidulin(race):
    code, few = sc.Gabidulin(sc.GF(2**32), 32, 16), 4
    sent, received = transmit_in_sum_rank(code)
    arguments = code.field, 2, code.points.tolist(), code.k, [], received[:few].tolist()
    peer = "Sage", checked(lambda: sage("gabidulin", *arguments), sent[:few].tolist()), few
    out = race(
        "decode Gabidulin [32,16], GF(2^32), rank 8",
        lambda: code.decode(received, threads=1),
        len(sent),
        [peer],
        3000,
    )
    assert np.array_equal(out.codeword, sent)


def test_linearized_rs(race):
    code, rs = sc.LinearizedRS(sc.GF(16**4), [4] * 15, 30, q=16), sc.ReedSolomon(1023, 973)
    (sent, received), (words, noisy) = transmit_in_sum_rank(code), transmit(rs, 25)
    libfec = checked(
        lambda: native.fec(noisy[:PEER_WORDS], rs.k, rs.field.modulus, decode=True),
        words[:PEER_WORDS],
    )
    peer = "libfec, RS(1023,973)", libfec, PEER_WORDS
    out = race(
        "decode LRS [60,30], GF(16^4), weight 15",
        lambda: code.decode(received, threads=1),
        len(sent),
        [peer],
        3,
    )
    assert np.array_equal(out.codeword, sent)


@pytest.mark.parametrize(
    ("order", "q", "length", "blocks"), [(2**64, 2, 32, 1), (2**16, 256, 2, 120)]
)
def test_twice_the_length(race, order, q, length, blocks):
    layouts = [length] * blocks, [2 * length] if blocks == 1 else [length] * (2 * blocks)
    short, long = (sc.LinearizedRS(sc.GF(order), layout, sum(layout) // 2, q) for layout in layouts)
    (_, few), (sent, received) = transmit_in_sum_rank(short, 256), transmit_in_sum_rank(long, 256)
    peer = "5 × half the length", lambda: short.decode(few, threads=1), 256 / 5
    work = f"decode LRS [{long.n},{long.k}], GF(2^{long.field.degree}), q = {q}"
    assert np.array_equal(
        race(work, lambda: long.decode(received, threads=1), 256, [peer], 1).codeword, sent
    )
