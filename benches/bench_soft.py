"""Soft decisions, and codes made of codes. Times are for one word, unless they are for a ratio."""

import komm
import numpy as np
import pytest
import skewcode as sc
from peers import rivals

TITLE = "Soft decisions and composite codes"
C, D = sc.channels, sc.decoders
WORDS = 8192
RS, BCH = sc.ReedSolomon(255, 223), sc.BCH(1023, 923)


def transmit(code, channel, words=WORDS):
    sent = code.encode(code.field.random((words, code.k), seed=1))
    return sent, channel.apply(code, sent, seed=2)


def test_gaussian_noise(race):
    code, rng = sc.BCH(255, 239), np.random.default_rng(1)
    zeros = code.field.zeros((WORDS, code.n))
    out = np.empty(zeros.shape, np.float32)
    peers = [
        (
            f"NumPy, {type(each.bit_generator).__name__}",
            lambda each=each: each.standard_normal(dtype=np.float32, out=out),
            out.size,
        )
        for each in (rng, np.random.Generator(np.random.SFC64(1)))
    ]
    llr = race(
        "Gaussian noise to a ratio",
        lambda: C.BPSK(3).apply(code, zeros, seed=1),
        out.size,
        peers,
        3,
        batch=out.size,
    ).llr
    assert llr.var() == pytest.approx(2 * llr.mean(), rel=0.02)
    assert out.var() == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize(("k", "ebn0_db", "target"), [(239, 5.0, 1), (191, 4.5, None)])
def test_chase(clock, k, ebn0_db, target):
    code = sc.BCH(255, k)
    sent, reception = transmit(code, C.BPSK(ebn0_db))

    def sixteen():
        for _ in range(16):
            code.decode(reception.words)

    work = f"Chase(4) on BCH(255,{k}) at {ebn0_db} dB"
    baselines = [("16 hard decodings", sixteen, WORDS)]
    out = clock(
        work, lambda: D.Chase(4).decode(code, reception), WORDS, baselines, target, batch=WORDS
    )
    hard = code.decode(reception.words)
    assert (out.codeword != sent).any(1).sum() < (hard.codeword != sent).any(1).sum() / 3


def repeated(code, times):
    return sc.LinearCode(np.tile(code.generator_matrix, times))


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("RM(1,5)", sc.ReedMuller(2, 1, 5)),
        ("RM(1,7)", sc.ReedMuller(2, 1, 7)),
        ("RM(1,10)", sc.ReedMuller(2, 1, 10)),
        ("RM(1,7) three times", repeated(sc.ReedMuller(2, 1, 7), 3)),
        ("Golay [24,12]", sc.standards.golay().extend()),
    ],
)
def test_maximum_likelihood(race, name, code):
    _, reception = transmit(code, C.BPSK(2.0), WORDS // 4)
    ours = D.Nearest().decode(code, reception).codeword
    decoder = komm.ExhaustiveCodewordDecoder(
        komm.BlockCode(generator_matrix=np.asarray(code.generator_matrix)), "soft"
    )
    few = reception.llr[:256].astype(float)
    assert np.array_equal(decoder.decode_to_codeword(few), ours[:256])
    peers = [("komm", lambda: decoder.decode_to_codeword(few), len(few))]
    work, words = f"Nearest on {name}", len(ours)
    race(work, lambda: D.Nearest().decode(code, reception), words, peers, 100, batch=words)


def test_the_nearest_word_to_hard_decisions(race):
    code = sc.standards.golay()
    words = code.field.random((WORDS, code.n), seed=1)
    decoder = komm.SyndromeTableDecoder(
        komm.BlockCode(generator_matrix=np.asarray(code.generator_matrix))
    )
    plain = np.asarray(words, int)
    peers = [("komm, syndrome table", lambda: decoder.decode_to_codeword(plain), WORDS)]
    work = "Nearest on Golay [23,12], hard decisions"
    out = race(work, lambda: D.Nearest().decode(code, words), WORDS, peers, 100, batch=WORDS)
    assert np.array_equal(decoder.decode_to_codeword(plain), out.codeword)


@pytest.mark.parametrize(("order", "m"), [(1, 7), (2, 6), (3, 8)])
def test_reed_muller(race, order, m):
    code = sc.ReedMuller(2, order, m)
    sent, (received, _) = transmit(code, C.FixedWeight(code.radius))
    theirs = komm.ReedMullerCode(order, m)
    decoder, few = komm.ReedDecoder(theirs), np.asarray(received[:512], int)
    assert np.array_equal(theirs.encode(decoder.decode(few)), sent[:512])
    peers = [("komm, Reed's algorithm", lambda: decoder.decode(few), len(few))]
    work = f"decode RM({order},{m}), {code.radius} errors"
    out = race(work, lambda: code.decode(received), WORDS, peers, 100, batch=WORDS)
    assert np.array_equal(out.codeword, sent)


def test_turbo_decoding(clock):
    libfec = [
        (f"{name}, 25 words of RS(255,223)", run, words / 25)
        for name, run, words in rivals.libfec(RS, 16)
    ]
    hamming = sc.BCH(127, 120).extend()
    code = sc.Product(hamming, hamming)
    sent, reception = transmit(code, C.BPSK(3.75), 64)
    out = clock(
        "ChasePyndiah(5, 8) on (128,120)² at 3.75 dB",
        lambda: D.ChasePyndiah(5, 8).decode(code, reception),
        len(sent),
        libfec,
        1,
        batch=len(sent),
    )
    assert np.array_equal(out.codeword, sent)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("extended RS(255,223)", RS.extend()),
        ("RS(255,223) less 2 parities", RS.puncture([253, 254])),
        ("RS(255,223) shortened at 2 places", RS.shorten_at([5, 100])),
        ("extended BCH(1023,923)", BCH.extend()),
        ("BCH(1023,923) less 2 parities", BCH.puncture([1000, 1022])),
        ("BCH(1023,923) shortened at 2 places", BCH.shorten_at([5, 100])),
    ],
)
def test_a_changed_code_keeps_its_speed(clock, name, code):
    sent, (received, _) = transmit(code, C.FixedWeight(code.radius))
    _, (theirs, _) = transmit(code.parent, C.FixedWeight(code.radius))
    baselines = [("its parent", lambda: code.parent.decode(theirs), WORDS)]
    out = clock(f"decode {name}", lambda: code.decode(received), WORDS, baselines, 0.5, batch=WORDS)
    assert np.array_equal(out.codeword, sent)
