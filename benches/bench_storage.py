"""Bytes and shards. Times are for one frame, or for all the shards."""

import numpy as np
import pytest
import reed_solomon_leopard as leopard
import skewcode as sc
from peers import libraries, linux_bch, rivals
from peers.checked import checked

TITLE = "Bytes, shards and erasures"
SECTORS = 1024
NAND = sc.ByteCodec.linux_bch(t=8, m=13)


def test_frames_of_reed_solomon(race):
    code, count = sc.ReedSolomon(255, 223), 8192
    sent, received = rivals.transmit(code, 16, count)
    codec, stream, peers = sc.ByteCodec(code), received.tobytes(), rivals.libfec(code, 16)
    work = "ByteCodec of RS(255,223), 16 errors"
    out = race(work, lambda: codec.decode(stream), count, peers, batch=count)
    assert out.data == np.asarray(sent[:, :223]).tobytes()


def in_calls(sectors, batch):
    return [b"".join(sectors[start : start + batch]) for start in range(0, SECTORS, batch)]


@pytest.mark.parametrize("errors", [0, 4, 8])
@pytest.mark.parametrize("batch", [SECTORS, 1])
def test_decoding_of_sectors(race, batch, errors):
    frames = linux_bch.Frames(13, 8, errors, SECTORS, NAND.data_bytes)
    pairs = zip(frames.corrupted, frames.parities, strict=True)
    calls = in_calls([data + parity for data, parity in pairs], batch)
    work, peers = f"NAND sector, t = 8, {errors} errors", [("bchlib", frames.decode, SECTORS)]
    outs = race(work, lambda: [NAND.decode(call) for call in calls], SECTORS, peers, 2, batch=batch)
    assert b"".join(out.data for out in outs) == b"".join(frames.data)


@pytest.mark.parametrize("batch", [SECTORS, 1])
def test_encoding_of_sectors(race, batch):
    frames = linux_bch.Frames(13, 8, 0, SECTORS, NAND.data_bytes)
    calls = in_calls(frames.data, batch)
    work, peers = "NAND sector, t = 8, encoding", [("bchlib", frames.encode, SECTORS)]
    outs = race(work, lambda: [NAND.encode(call) for call in calls], SECTORS, peers, 2, batch=batch)
    pairs = zip(frames.data, frames.parities, strict=True)
    assert b"".join(outs) == b"".join(data + parity for data, parity in pairs)


def test_encoding_of_bits(race):
    code, frames = sc.BCH(8191, d=17), linux_bch.Frames(13, 8, 0, SECTORS)
    messages = code.field.random((SECTORS, code.k), seed=1)
    work, peers = "BCH(8191,8087), encoding", [("bchlib", frames.encode, SECTORS)]
    words = race(work, lambda: code.encode(messages), SECTORS, peers, 2, batch=SECTORS)
    assert np.array_equal(words[:, : code.k], messages)
    assert not code.syndrome(words).any()


def isal(matrix, shards, expected):
    shards, out = np.ascontiguousarray(shards), np.ones_like(expected)
    return [("ISA-L", checked(lambda: libraries.isal_product(matrix, shards, out), expected))]


# ISA-L is slow on sizes that are powers of two, whose rows compete for the same sets of the cache.
@pytest.mark.parametrize(("n", "k", "size"), [(14, 10, 1_000_000), (255, 223, 40_000)])
def test_shards(race, n, k, size):
    code = sc.ReedSolomon(n, k, sc.GF(2**8))
    data = np.asarray(code.field.random((k, size), seed=1))
    shards = np.ascontiguousarray(np.asarray(code.encode(data.T)).T)
    name, generator = f"RS({n},{k}), shards of {size // 1000:,} kB", code.generator_matrix

    peers = isal(generator[:, k:].T, data, shards[k:])
    parity = race(f"{name}, encoding", lambda: code.encode_shards(data), 1, peers, 1)
    assert np.array_equal(parity, shards[k:])

    lost = sorted(np.random.default_rng(1).choice(k, n - k, replace=False).tolist())
    left = np.setdiff1d(np.arange(n), lost)
    peers = isal(sc.linalg.inverse(generator[:, left]).T[lost], shards[left], data[lost])
    shards[lost] = 0
    found = race(f"{name}, {n - k} lost", lambda: code.recover_shards(shards, lost), 1, peers, 1)
    assert np.array_equal(found, data[lost])


def test_a_long_code(race):
    """A shard of reed-solomon-simd has one symbol of each word. Its code is another MDS code."""
    n, k, words = 4095, 2048, 32
    code = sc.ReedSolomon(n, k, sc.GF(2**16))
    messages = code.field.random((words, k), seed=1)
    data = [column.tobytes() for column in np.asarray(messages).T]
    name = f"RS({n},{k}) over GF(2^16)"

    peers = [("reed-solomon-simd", lambda: leopard.encode(data, n - k), words)]
    sent = race(f"{name}, encoding", lambda: code.encode(messages), words, peers, 0.5, batch=words)
    assert not code.syndrome(sent).any()

    erased = np.random.default_rng(1).permutation(n) < n - k
    left = {at: data[at] for at in range(k) if not erased[at]}
    parity = {
        at: shard for at, shard in enumerate(leopard.encode(data, n - k)) if not erased[k + at]
    }
    assert leopard.decode(k, n - k, left, parity) | left == dict(enumerate(data))
    peers = [("reed-solomon-simd", lambda: leopard.decode(k, n - k, left, parity), words)]
    received, work = np.where(erased, 0, np.asarray(sent)), f"{name}, {n - k:,} shared erasures"
    out = race(work, lambda: code.decode(received, erased), words, peers, 0.5, batch=words)
    assert np.array_equal(out.codeword, sent)
