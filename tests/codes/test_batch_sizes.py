"""A word is decoded alike by every way that the size of its batch and the kind of array choose."""

import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import each

CODES = [
    sc.ReedSolomon(15, 9),
    sc.BCH(255, d=9),
    sc.BCH(2000, d=17, field=sc.GF(2**13)),
    sc.Goppa.random(q=2, m=9, degree=12),
    sc.ReedSolomon(60, 40, sc.GF(2**18)),
    sc.Interleaved(sc.Alternant.random(q=2, m=5, d=5), 7),
    sc.Interleaved(sc.Alternant.random(q=2, m=19, d=7, n=200), 3),
    sc.Interleaved(sc.Alternant.random(q=2, m=24, d=7, n=200), 3),
    sc.Interleaved(sc.Alternant.random(q=3, m=4, d=9), 3),
    sc.Interleaved(sc.Alternant.random(q=9, m=2, d=9), 2),
    sc.Interleaved(sc.Alternant.random(q=17, m=2, d=9), 2),
    sc.Interleaved(sc.Alternant.random(q=1021, m=1, d=11, n=100), 4),
    sc.ReedMuller(2, 1, 5),
]


@each("erasures", [0, 0.1])
@each("code", CODES)
def test_a_large_batch_has_the_outcomes_of_single_words(code, erasures):
    rate = code.designed_distance / code.n
    sent = code.encode(code.field.random((600, *code.message_shape), seed=1))
    channel = sc.channels.Symmetric(0.6 * rate, erasures=erasures * rate, columns=True)
    words, erased = channel.apply(code, sent, seed=2)
    whole = code.decode(words, erased if erasures else None)
    assert 0 < whole.ok.sum() < len(words)
    assert code.contains(whole.codeword[whole.ok]).all()
    assert np.array_equal(whole.codeword + whole.error, words)
    for part in (*range(60), slice(60, 100)):
        out = code.decode(words[part], erased[part] if erasures else None)
        assert np.array_equal(out.ok, whole.ok[part])
        assert np.array_equal(out.codeword, whole.codeword[part])
        assert np.array_equal(out.error, whole.error[part])


def used_code():
    code = sc.ReedSolomon(15, 9)
    code.decode([0] * 15)
    return code


@each("batch", [(), (0,), (1,), (2, 3)])
def test_arrays_have_the_result_of_lists_and_stay_as_they_are(batch):
    code = used_code()
    words = np.asarray(code.field.random((15, *batch[::-1]), seed=3)).T
    given = words.copy()
    expected = code.decode(words.astype(int))
    for array in words, code.field(words), sc.GF(16)(words):
        out = code.decode(array)
        assert out == expected == pickle.loads(pickle.dumps(out))
        assert type(out.ok) is type(expected.ok)
    assert np.array_equal(words, given)
    for frozen in out.codeword, out.error:
        with pytest.raises(ValueError, match="read-only"):
            frozen[...] = 0


def test_arrays_are_still_checked_after_the_first_call():
    code = used_code()
    with pytest.raises(ValueError, match="one is 16"):
        code.decode(np.full(15, 16, np.uint8))
    with pytest.raises(ValueError, match="shape"):
        code.decode(np.zeros((15, 14), np.uint8))
    with pytest.raises(TypeError, match=r"not in GF\(2\*\*8\)"):
        code.decode(sc.GF(256).zeros(15))
    with pytest.raises(TypeError, match="threads"):
        code.decode(code.field.zeros(15), threads=True)
