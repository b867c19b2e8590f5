"""`ByteCodec`, byte for byte against libfec, Linux and reedsolo, and on any code."""

import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import Wrapped, each, stored

CCSDS = stored("standards/ccsds")


def test_the_frames_of_ccsds():
    codec, data = sc.ByteCodec.ccsds(depth=5), bytes.fromhex(CCSDS["data"])
    assert codec.encode(data).hex() == CCSDS["frame"]
    for case in CCSDS["received"]:
        result = pickle.loads(pickle.dumps(codec)).decode(bytes.fromhex(case["frame"]))
        assert (result.data, result.corrected) == (data, sum(case["libfec_corrected_per_row"]))


def test_virtual_fill():
    frame = bytes.fromhex(CCSDS["virtual_fill_23"])
    assert sc.ByteCodec.ccsds().encode(frame[:200]) == frame


@pytest.mark.parametrize("case", stored("standards/linux_bch")["cases"], ids=lambda c: str(c["t"]))
def test_linux(case):
    data = bytes.fromhex(case["data"])
    codec = sc.ByteCodec.linux_bch(case["t"], case["m"], len(data), case["swap_bits"])
    sector = bytearray(codec.encode(data))
    assert sector.hex() == case["data"] + case["ecc"]
    for bit in case["flipped_bits_lsb_first"]:
        sector[bit // 8] ^= 1 << bit % 8
    result = codec.decode(sector)
    assert (result.data, result.corrected) == (data, case["bchlib_errors"])


@pytest.mark.parametrize(
    "case", stored("standards/reedsolo")["cases"], ids=lambda c: str(c["nsym"])
)
def test_reedsolo(case):
    codec = sc.ByteCodec.reedsolo(case["nsym"])
    if "prim" in case:
        field = sc.GF(256, case["prim"])
        code = sc.ReedSolomon(255, 255 - case["nsym"], field, case["fcr"], case["generator"])
        codec = sc.ByteCodec(code)
    assert codec.encode(bytes.fromhex(case["data"])).hex() == case["encoded"]


CODES = [
    sc.ReedSolomon(40, 30, sc.GF(256)),
    sc.ReedSolomon(15, 9, systematic=False),
    sc.ReedSolomon(30, 21, sc.GF(2**10)),
    sc.ReedSolomon(9, 5, sc.GF(2**70)),
    sc.standards.hamming(3),
    sc.standards.golay().extend(),
    sc.ReedMuller(2, 2, 5),
    sc.Product(sc.BCH(7, 4), sc.BCH(15, 11)),
    Wrapped(sc.BCH(31, 16)),
]


@each("code", CODES)
@each("depth", [1, 3])
def test_any_length_comes_back_with_a_bit_flipped_in_each_frame(code, depth):
    codec, rng = sc.ByteCodec(code, depth), np.random.default_rng(1)
    for size in 0, 1, codec.data_bytes - 1, codec.data_bytes, 3 * codec.data_bytes + 1:
        data = rng.bytes(size)
        encoded = bytearray(codec.encode(data))
        starts = range(0, len(encoded), codec.frame_bytes)
        assert len(encoded) == size + len(starts) * codec.parity_bytes
        for start in starts:
            encoded[start] ^= 1 << int(rng.integers(8))
        assert codec.decode(encoded) == sc.DecodedBytes(True, data, len(starts), ())


def test_long_data_takes_several_passes():
    codec, data = sc.ByteCodec.ccsds(4), np.random.default_rng(1).bytes(9_000_001)
    encoded = bytearray(codec.encode(data))
    encoded[-40:] = bytes(40)
    assert codec.decode(encoded).data == data


@each("codec, burst", [(sc.ByteCodec.ccsds(3), 96), (sc.ByteCodec.linux_bch(8, 13), 2)])
def test_erasures_count_half(codec, burst):
    data = np.random.default_rng(1).bytes(1500)
    encoded = bytearray(codec.encode(data))
    lost = range(codec.frame_bytes + 5, codec.frame_bytes + 5 + burst)
    for position in lost:
        encoded[position] ^= 0xFF
    assert codec.decode(encoded, lost).data == data
    result = codec.decode(encoded)
    assert (bool(result), result.data, result.failed_frames) == (False, None, (1,))


def test_a_correction_in_the_virtual_fill_is_a_failure():
    codec = sc.ByteCodec.reedsolo(4)
    longer = codec.encode(b"\x01data")
    assert codec.code.decode(list(bytes(247) + longer[1:])).ok
    assert not codec.decode(longer[1:]).ok


@each(
    "call, cause",
    [
        (lambda codec: codec.encode("text"), "encode the text first"),
        (lambda codec: codec.encode(np.arange(3)), "must be bytes"),
        (lambda codec: codec.decode(bytes(259)), "last frame has 4 bytes"),
        (lambda codec: codec.decode(bytes(20), [20]), "from 0 to 19, not 20"),
        (lambda codec: sc.ByteCodec(sc.BCH(13, d=3, q=3)), r"GF\(2\*\*m\)"),
        (lambda codec: sc.ByteCodec(sc.Interleaved(codec.code, 2)), "as the depth"),
        (lambda codec: sc.ByteCodec.linux_bch(4, 12), "data_bytes, for t = 4 and m = 12"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call(sc.ByteCodec.reedsolo(10))


@each(
    "codec",
    [
        sc.ByteCodec.linux_bch(4, 7, 9),
        sc.ByteCodec.linux_bch(8, 13, swap_bits=True),
        sc.ByteCodec(sc.BCH(127, 64)),
        sc.ByteCodec(sc.BCH(255, 131, systematic=False)),
        sc.ByteCodec(sc.standards.golay()),
    ],
)
def test_packed_frames_are_decoded_as_their_words_are(codec):
    """An empty list of erasures takes the way through words."""
    random = np.random.default_rng(1)
    failures = 0
    for frames in 0, 1, 1, 1, 1, 3, 600:
        data = random.bytes(max(0, frames * codec.data_bytes - random.integers(codec.data_bytes)))
        encoded = np.frombuffer(codec.encode(data), np.uint8)
        assert codec.decode(encoded, []).data == data
        for share in 0.2, 1.2:
            flips = random.random(8 * len(encoded)) < share * codec.code.radius / codec.code.n
            received = (encoded ^ np.packbits(flips)).tobytes()
            assert codec.decode(received) == codec.decode(received, [])
            failures += len(codec.decode(received).failed_frames)
    assert failures > 0 or codec.code.n == 23
