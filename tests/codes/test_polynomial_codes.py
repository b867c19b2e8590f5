"""Options of BCH codes and their kin: products for words, and the modulus of the symbols."""

import pickle

import pytest
import skewcode as sc
from helpers import assert_decodes_within, each, same

FIELD = sc.GF(32, 0x29)


@each(
    "code",
    [
        sc.BCH(15, 7, systematic=False),
        sc.BCH(1023, 923, systematic=False).shorten(3),
        sc.BCH(26, d=5, q=3, systematic=False),
        sc.ReedSolomon(600, 590, sc.GF(601), systematic=False),
    ],
)
def test_a_word_is_the_message_times_the_generator(code):
    ring = sc.SkewRing(code.field)
    messages = code.field.random((3, code.k), seed=1)
    for message, word in zip(messages, code.encode(messages), strict=True):
        assert ring(word[::-1]) == ring(message[::-1]) * code.generator_polynomial
    assert same(messages @ code.generator_matrix, code.encode(messages))
    assert not pickle.loads(pickle.dumps(code)).systematic
    assert_decodes_within(code, code.designed_distance)
    assert_decodes_within(code.extend(), code.designed_distance)


def test_a_failure_spreads_over_a_message_that_is_not_in_the_word():
    channel = sc.channels.FixedWeight(3)
    codes = sc.BCH(63, 51), sc.BCH(63, 51, systematic=False)
    usual, other = (sc.simulate(code, channel, max_trials=500, count="bits") for code in codes)
    assert codes[0] != codes[1]
    assert other.ber > 3 * usual.ber


@each(
    "code",
    [
        sc.BCH(33, d=5, q=FIELD),
        sc.BCH(31, d=5, q=FIELD),
        sc.Alternant(sc.GF(2**10), range(1, 40), 5, q=FIELD),
        sc.Goppa(sc.GF(2**10), range(1, 40), [0, 0, 0, 0, 1], q=FIELD),
    ],
)
def test_the_modulus_of_the_symbols_can_be_chosen(code):
    for same_field in code, code.shorten(2), pickle.loads(pickle.dumps(code)):
        assert same_field.field.modulus == 0x29
        assert_decodes_within(same_field, 5)


def test_the_symbols_must_lie_in_the_field_of_the_roots():
    with pytest.raises(ValueError, match="no subfield of order q = 32"):
        sc.BCH(15, d=3, q=FIELD, field=sc.GF(16))
