"""`estimate_rare` for any decoder: against published rates, enumeration and plain simulation."""

import json
import math
import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import Wrapped, all_vectors, each, run, stored

C, D = sc.channels, sc.decoders
KP4 = stored("standards/kp4")
HAMMING = sc.standards.hamming(3)


@each("row", KP4["iid_bits"])
def test_kp4_on_independent_bits(row):
    estimate = sc.estimate_rare(sc.standards.kp4(), C.BSC(row["pre_fec_ber"]))
    assert (estimate.method, estimate.stderr, estimate.ber_stderr) == ("exact", 0, 0)
    assert estimate.fer == pytest.approx(row["fer"], rel=1e-9, abs=0)
    assert estimate.ber == pytest.approx(row["post_fec_ber"], rel=1e-9, abs=0)


@each("row", KP4["error_propagation"])
def test_kp4_with_error_propagation(row):
    channel = C.GilbertElliott(row["p_start"], 1 - row["a_continue"], p_bad=1)
    estimate = sc.estimate_rare(sc.standards.kp4(), channel)
    assert estimate.fer == pytest.approx(row["fer"], rel=1e-9, abs=0)


def test_the_ber_counts_miscorrections_where_they_matter():
    estimate = sc.estimate_rare(HAMMING, C.BSC(0.05))
    assert estimate.fer == pytest.approx(0.044381, rel=1e-4)
    assert abs(estimate.ber - 0.019434) < 3 * estimate.ber_stderr < 0.0002


def test_rates_below_the_range_of_floats():
    code = sc.ReedSolomon(255, 55)
    memoryless = sc.estimate_rare(code, C.BSC(1e-7))
    first_term = math.log10(math.comb(255, 101)) + 101 * math.log10(8e-7)
    assert memoryless.log10_rate == pytest.approx(first_term, abs=1e-3)
    same_in_both_states = sc.estimate_rare(code, C.GilbertElliott(0.1, 0.2, 1e-7, 1e-7))
    assert same_in_both_states.log10_rate == pytest.approx(memoryless.log10_rate, abs=1e-9)


def mine(code, reception):
    return code.decode(*reception)


RS = sc.ReedSolomon(31, 15)
ROWS = sc.Interleaved(RS, 3)
SHORT = sc.ReedSolomon(15, 11)
SQUARE = sc.Product(sc.BCH(15, 11), sc.BCH(7, 4))
BURSTY = C.GilbertElliott(0.01, 0.1, 0.4, 0.002)
CASES = [
    ("exact", RS, C.AWGN(4.0), None),
    ("exact", RS, C.BPSK(4.0), D.Algebraic(6)),
    ("exact", RS, C.Symmetric(0.1, erasures=0.2), None),
    ("exact", RS, C.Symmetric(0.1, erasures=0.1), D.Algebraic(5)),
    ("exact", RS, C.Erasure(0.4), None),
    ("exact", RS, C.FixedWeight(9), None),
    ("exact", RS, C.ContiguousBurst(14, density=0.4), None),
    ("exact", RS, BURSTY, None),
    ("exact", SHORT.extend(), BURSTY, None),
    ("exact", sc.ReedSolomon(31, 15, systematic=False), C.BSC(0.04), None),
    ("exact", sc.BCH(26, d=5, q=3), C.Symmetric(0.03), None),
    ("exact", sc.standards.golay(), C.BSC(0.07), None),
    ("exact", ROWS, C.BSC(0.03), D.RowWise()),
    ("exact", ROWS, C.ContiguousBurst(40, density=0.4), D.RowWise()),
    ("exact", ROWS, BURSTY, D.RowWise()),
    ("joint", ROWS, C.Symmetric(0.3, columns=True), None),
    ("joint", sc.Interleaved(sc.BCH(15, 7), 2), C.Symmetric(0.1, columns=True), None),
    ("by weight", ROWS, C.Symmetric(0.2, columns=True), D.RowWise()),
    ("by weight", ROWS, C.Symmetric(0.05, erasures=0.1), None),
    ("by weight", ROWS, C.FixedWeight(9), D.RowWise()),
    ("by weight", RS, BURSTY, mine),
    ("by weight", Wrapped(SHORT), C.BSC(0.02), None),
    ("by weight", sc.BCH(31, 16), C.BSC(0.06), D.Nearest()),
    ("by weight", sc.BCH(31, 16), C.BPSK(3.0), D.Chase(3)),
    ("by weight", sc.LinearCode.random(sc.GF(2), 200, 100), C.Erasure(0.44), None),
    ("by weight", SQUARE, C.BSC(0.04), D.Iterative(3)),
    ("by weight", SQUARE, C.GilbertElliott(0.01, 0.3), None),
    ("concatenated", sc.Concatenated(SHORT, HAMMING), C.AWGN(6.0), None),
    ("concatenated", sc.Concatenated(SHORT, sc.BCH(15, 11).shorten(7).extend()), C.BSC(0.05), None),
    ("concatenated", sc.Concatenated(RS, sc.ReedMuller(2, 1, 4)), C.BSC(0.2), None),
    ("concatenated", sc.Concatenated(RS, Wrapped(sc.BCH(15, 5))), C.BSC(0.19), None),
]


@each("method, code, channel, decoder", CASES)
def test_against_plain_simulation(method, code, channel, decoder):
    estimate = sc.estimate_rare(code, channel, decoder=decoder, max_samples=30_000)
    has_bits = code.field.characteristic == 2
    count = "bits" if has_bits else "errors"
    stats = sc.simulate(code, channel, decoder=decoder, max_errors=2000, count=count)
    assert estimate.method == method
    low, high = stats.interval(0.999)
    assert low - 3 * estimate.stderr <= estimate.fer <= high + 3 * estimate.stderr
    assert estimate.stderr < 0.05 * estimate.fer
    assert estimate.lower <= estimate.fer <= estimate.upper
    if has_bits:
        low, high = stats.interval(0.999, count="bits")
        assert low - 3 * estimate.ber_stderr <= estimate.ber <= high + 3 * estimate.ber_stderr
    else:
        assert estimate.ber is None


def test_a_users_decoder_at_a_rate_of_1e_minus_15():
    code, channel = sc.BCH(63, 45), C.BSC(7e-6)
    estimate, exact = (sc.estimate_rare(code, channel, decoder=each) for each in (mine, None))
    assert 1e-15 < exact.fer < 2e-15
    assert estimate.fer == pytest.approx(exact.fer, rel=1e-6)
    assert estimate.ber == pytest.approx(exact.ber, rel=0.05)
    assert estimate.warning is None
    assert estimate.upper == pytest.approx(1)


def test_maximum_likelihood_against_all_errors():
    code, p = sc.BCH(15, 7), 1e-5
    errors = all_vectors(code.field, 15)
    weights = code.weight(errors)[D.Nearest().decode(code, errors).codeword.any(1)]
    estimate = sc.estimate_rare(code, C.BSC(p), decoder=D.Nearest())
    assert abs(estimate.fer - np.sum(p**weights * (1 - p) ** (15 - weights))) < 3 * estimate.stderr
    assert estimate.stderr < 0.011 * estimate.fer
    assert estimate == sc.estimate_rare(code, C.BSC(p), decoder=D.Nearest(), threads=1)
    assert pickle.loads(pickle.dumps(estimate)).decoder == D.Nearest()


def test_an_error_floor_that_no_sample_meets_gets_a_warning():
    code = sc.Product(sc.BCH(63, 51), sc.BCH(63, 51))
    estimate = sc.estimate_rare(code, C.BSC(1e-3), decoder=D.Iterative(8), max_samples=10_000)
    stalls = math.comb(63, 3) ** 2 * 1e-27
    assert "no sample met a failure" in estimate.warning
    assert estimate.fer < stalls < estimate.interval()[1]


@each(
    "decoder", [D.Nearest(), D.OSD(1), lambda code, reception: D.Nearest().decode(code, reception)]
)
def test_one_wrong_sign_is_not_taken_to_be_harmless(decoder):
    estimate = sc.estimate_rare(sc.BCH(3, 1), C.BPSK(14), decoder=decoder, max_samples=20_000)
    assert estimate.warning
    assert math.erfc(10**0.7) / 2 < estimate.interval()[1]


def test_nor_is_one_error_among_erasures():
    channel = C.Symmetric(1e-9, erasures=1e-4)
    exact, sampled = (
        sc.estimate_rare(SHORT, channel, decoder=each, max_samples=20_000) for each in (None, mine)
    )
    assert sampled.fer < exact.fer < sampled.interval()[1]


def test_hqc():
    published = stored("standards/hqc")["sets"][0]
    estimate = sc.estimate_rare(sc.standards.hqc(128), C.BSC(published["p_star"]), max_samples=3e4)
    assert math.log2(estimate.inner_rate) == pytest.approx(
        published["log2_inner_observed"], abs=0.04
    )
    assert -137 < math.log2(estimate.fer) < published["log2_dfr_from_bound"]
    assert published["log2_dfr_from_bound"] < math.log2(estimate.upper) < -120


@each("channel", [C.BSC(0), C.FixedWeight(1), C.ContiguousBurst(1), C.GilbertElliott(0, 0.5)])
@each("decoder", [None, D.Nearest()])
def test_where_nothing_can_fail(channel, decoder):
    estimate = sc.estimate_rare(HAMMING, channel, decoder=decoder)
    assert (estimate.fer, estimate.ber, estimate.upper, estimate.warning) == (0, 0, 0, None)


@each("decoder", [None, mine])
def test_where_everything_does(decoder):
    assert sc.estimate_rare(HAMMING, C.BSC(1), decoder=decoder).ber == 1


def test_the_command_takes_decoders_and_plots_the_ber(tmp_path):
    flags = ["simulate", "bch", "--n=31", "--k=16", "--channel=bsc:p=1e-4,1e-3", "--rare"]
    decoders = ["--decoder", "algebraic", "--decoder", "nearest"]
    records = json.loads(
        run(*flags, *decoders, "--count=bits", "--json", "--plot", tmp_path / "a.png").stdout
    )
    assert [record["method"] for record in records] == ["exact"] * 2 + ["by weight"] * 2
    assert records[2]["decoder"] == {"name": "Nearest"}
    assert records[2]["fer"] < records[0]["fer"] == pytest.approx(3.14e-12, rel=0.01)
    assert "BER" in run(*flags).stdout
    assert (tmp_path / "a.png").exists()
