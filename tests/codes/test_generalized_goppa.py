import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import all_errors, all_vectors, each, outcomes, same
from scipy.stats import fisher_exact
from skewcode.channels import Burst


def all_locators(order, degrees):
    ring = sc.SkewRing(sc.GF(order))
    monic = (
        ring([*low, 1]) for degree in degrees for low in all_vectors(ring.base, degree).tolist()
    )
    return [f for f in monic if f.is_irreducible()]


MIXED = sc.GeneralizedGoppa(
    sc.GF(4), all_locators(4, [1, 2, 3]), sc.GeneralizedGoppa.random(2, 7, 1).polynomial
)
CODES = [sc.GeneralizedGoppa.random(3, 4, 28), sc.GeneralizedGoppa.random(3, 6, 28), MIXED]


@each(
    ("code", "parameters"), list(zip(CODES, [(28, 16, 5), (28, 10, 7), (30, 16, 5)], strict=True))
)
def test_the_code_is_that_of_the_definition(code, parameters):
    goppa, columns = code.polynomial, code.locator_field.zeros((code.n, code.polynomial.degree))
    for column, f in zip(columns, code.locator_polynomials, strict=True):
        derivative = f.ring(f.coefficients[1:] * (np.arange(1, f.degree + 1) % 2))
        fraction = (derivative * f.extended_gcrd(goppa)[1]).right_divmod(goppa)[1]
        column[: fraction.degree + 1] = fraction.coefficients
    checks = code.locator_field.over(2).expand(columns).reshape(code.n, -1).T
    assert same(sc.linalg.rref(checks)[: code.n - code.k], sc.linalg.rref(code.parity_check_matrix))
    assert (code.n, code.k, code.designed_distance) == parameters
    assert code.minimum_distance() >= code.designed_distance
    assert code.public_key_bits == code.k * (code.n - code.k)
    assert pickle.loads(pickle.dumps(code)) == code != code.shorten(1)


@each("code", CODES)
def test_exactly_the_errors_of_low_degree_weight_are_corrected(code):
    degrees = np.array([f.degree for f in code.locator_polynomials])
    for t in range(1, 5):
        errors = all_errors(code.field, code.n, t)[:, 0]
        assert (
            outcomes(code, errors)[0]
            == (np.asarray(errors) @ degrees <= code.polynomial.degree).sum()
        )
    assert (
        sc.simulate(
            code, Burst(code.radius - 1, erasures=2), max_trials=300, full_chain=True
        ).errors
        == 0
    )


def test_linear_locators_give_the_classical_code():
    classical = sc.Goppa.random(2, 5, 3, n=32)
    code = sc.GeneralizedGoppa(
        classical.locator_field, [[a, 1] for a in classical.locators], classical.polynomial
    )
    words = Burst(4).apply(sc.Interleaved(code, 2), code.field.zeros((2000, 2, 32)), seed=1).words
    assert sc.Interleaved(code, 2).decode(words) == sc.Interleaved(classical, 2).decode(words)


@each(
    ("s", "successes"),
    [
        (2, {6: 98, 7: 35, 8: 0}),
        (3, {6: 100, 7: 86, 8: 0}),
        (5, {7: 100, 8: 95, 9: 0}),
        (7, {8: 100, 9: 64}),
    ],
)
def test_joint_decoding_agrees_with_an_independent_decoder(s, successes):
    """The reference has 100 trials a point, and solves the key equation by elimination."""
    code = sc.Interleaved(sc.GeneralizedGoppa.random(4, 10, 120), s)
    assert code.joint_radius == max(t for t, count in successes.items() if count)
    for t, count in successes.items():
        result = sc.simulate(code, Burst(t), max_trials=1000, full_chain=True)
        assert (
            fisher_exact([[count, 100 - count], [1000 - result.errors, result.errors]]).pvalue
            > 1e-3
        )


@each(
    ("arguments", "cause"),
    [
        ((sc.GF(9), [[1, 1]], [0, 1]), "characteristic 2"),
        ((sc.GF(4), [[1, 0, 1]], [0, 1]), "not irreducible"),
        ((sc.GF(4), [[1, 1], [2, 2]], [0, 1]), "repeated at positions 0 and 1"),
        ((sc.GF(4), [[1, 1], [0, 1]], [0, 2, 1]), "position 1 divides the Goppa polynomial"),
    ],
)
def test_bad_parameters(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        sc.GeneralizedGoppa(*arguments)
    with pytest.raises(ValueError, match="must be from 1 to 28"):
        sc.GeneralizedGoppa.random(3, 4, 29)
