"""The codes of standards, against the words and the error rates that others give."""

import numpy as np
import pytest
import skewcode as sc
from helpers import each, same, stored

C, D = sc.channels, sc.decoders


def octets(text):
    return np.frombuffer(bytes.fromhex(text), np.uint8)


def test_ethernet():
    vector = stored("standards/kp4")
    assert sc.standards.kp4().encode(vector["message"])[514:].tolist() == vector["parity"]
    # The generator's last coefficients, from table 91-1 of IEEE 802.3.
    assert sc.standards.kr4().generator_polynomial.coefficients[:3].tolist() == [432, 290, 945]


def test_dvb():
    vector = stored("standards/dvb")
    assert same(sc.standards.dvb().encode(octets(vector["packet"]))[188:], octets(vector["parity"]))


@pytest.mark.parametrize("vector", stored("standards/dvb_s2")["codes"], ids=lambda v: str(v["n"]))
def test_dvb_s2(vector):
    code = sc.standards.dvb_s2(vector["n"], vector["k"])
    coefficients = code.generator_polynomial.coefficients.tolist()
    assert sum(c << i for i, c in enumerate(coefficients)) == int(vector["generator_hex"], 16)
    assert code.radius == vector["t"]
    if vector["message_hex"]:
        word = code.encode(np.unpackbits(octets(vector["message_hex"])))
        assert same(word[code.k :], np.unpackbits(octets(vector["parity_hex"])))


def test_qr():
    for symbol in stored("standards/qr")["symbols"]:
        for block in symbol["blocks"]:
            word = octets(block["data"] + block["parity"])
            k = len(block["data"]) // 2
            assert same(sc.standards.qr(len(word), k).encode(word[:k]), word)


def test_the_generators_of_ccsds_are_palindromes():
    for k in 223, 239:
        coefficients = sc.standards.ccsds(k).generator_polynomial.coefficients
        assert same(coefficients, coefficients[::-1])


def test_the_perfect_codes():
    extended = sc.standards.golay().extend()
    assert extended.weight_distribution()[::4] == [1, 0, 759, 2576, 759, 0, 1]
    assert sc.standards.golay(3).extend().minimum_distance() == 6
    for code in sc.standards.golay(), sc.standards.golay(3), sc.standards.hamming(5):
        assert code.decode(code.field.random((200, code.n), seed=1)).ok.all()


@each("published", stored("standards/hqc")["sets"])
def test_hqc(published):
    code = sc.standards.hqc(int(published["name"][-3:]))
    assert [code.outer.n, code.outer.k] == published["rs"]
    assert [code.inner.n, code.inner.k, code.inner.minimum_distance()] == published["inner"]
    channel = C.BSC(published["p_star"])
    assert sc.simulate(code, channel, max_trials=50, full_chain=True).errors == 0


def test_a_ciphertext_of_classic_mceliece():
    key = stored("standards/mceliece348864")
    code = sc.Goppa(sc.GF(2 ** key["m"], key["modulus"]), key["support"], key["goppa_polynomial"])
    public_key = sc.linalg.rref(code.parity_check_matrix)
    syndrome = np.unpackbits(octets(key["ciphertext"]), bitorder="little")
    result = code.decode_syndrome(syndrome, public_key)
    assert result.ok
    assert np.flatnonzero(result.error != 0).tolist() == key["error_positions"]


def assert_within_a_tenth_of_a_decibel(code, channel_at, row, x, **options):
    """The published rates lie between ours at 0.1 dB more and less, give or take their noise."""
    better, worse = (
        sc.simulate(code, channel_at(x + step), max_errors=150, count="bits", **options)
        for step in (0.1, -0.1)
    )
    assert 0.8 * better.fer < row["fer"] < 1.25 * worse.fer
    assert 0.8 * better.ber < row["ber"] < 1.25 * worse.ber


CURVES = stored("standards/aff3ct")


@each("curve", [curve for curve in CURVES["hard_decisions"] if curve["channel"] == "AWGN"])
def test_the_curves_of_aff3ct_with_hard_decisions(curve):
    code = {"BCH": sc.BCH, "RS": sc.ReedSolomon}[curve["family"]](curve["n"], curve["k"])
    for row in curve["rows"]:
        assert_within_a_tenth_of_a_decibel(code, C.AWGN, row, row["x"], max_trials=10**6)


def test_the_rates_of_aff3ct_on_the_binary_symmetric_channel():
    """They rest on about 100 word errors, so their own deviation is a tenth."""
    [curve] = [curve for curve in CURVES["hard_decisions"] if curve["channel"] == "BSC"]
    [row] = curve["rows"]
    stats = sc.simulate(sc.BCH(curve["n"], curve["k"]), C.BSC(row["x"]), max_errors=2000)
    assert (stats.fer, stats.ber) == pytest.approx((row["fer"], row["ber"]), rel=0.2)


@each("row", [row for row in CURVES["chase_pyndiah"]["rows"] if row["fer"] > 0.01])
def test_the_curves_of_aff3ct_with_turbo_decoding(row):
    hamming = sc.BCH(row["n"] - 1, row["k"]).extend()
    code, channel = sc.Product(hamming, hamming), C.BPSK(row["ebn0_db"] + 0.1)
    trials = round(60 / row["fer"])
    stats = sc.simulate(
        code, channel, decoder=D.ChasePyndiah(5, 8), max_trials=trials, count="bits"
    )
    assert stats.fer < row["fer"]
    assert stats.ber < row["ber"]


@each(
    "make, cause",
    [
        (lambda: sc.standards.ccsds(200), "k = 223 or 239"),
        (lambda: sc.standards.dvb_s2(32400, 32000), "not 400"),
        (lambda: sc.standards.hqc(100), "levels 128, 192 and 256"),
        (lambda: sc.standards.hamming(1), "m must be from 2"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
