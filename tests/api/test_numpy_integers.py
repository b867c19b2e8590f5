"""A NumPy integer means what the Python integer does, however narrow its type."""

import numpy as np
import skewcode as sc
from helpers import each
from public_calls import CALLS, Call, equal


@each("text", CALLS)
def test_the_narrowest_type_changes_nothing(text):
    call = Call(text)
    integers = {key: value for key, value in call.arguments.items() if type(value) is int}
    narrow = {key: np.min_scalar_type(value).type(value) for key, value in integers.items()}
    assert not narrow or equal(call(narrow), call())


def test_a_narrow_radius_does_not_overflow():
    """With blocks of one symbol of one bit, the ball is the whole space but the word of ones."""
    assert sc.bounds.sum_rank_ball(2, 1, [1] * 201, np.uint8(200)) == 2**201 - 1
