"""What every family must do, and what sets each apart."""

import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, all_vectors, each, each_field, each_record, same

F8, F16, F27 = sc.GF(8), sc.GF(16), sc.GF(27)
TINY = [
    sc.ReedSolomon(7, 3),
    sc.ReedSolomon(6, 4, sc.GF(9), first_root=-2),
    sc.ReedSolomon(3, 3),
    sc.BCH(15, 7),
    sc.BCH(13, d=4, q=3, first_root=0),
    sc.BCH(12, d=4, q=4),
    sc.GRS(sc.GF(7), range(7), 3, [1, 2, 3, 4, 5, 6, 1]),
    sc.GRS.from_parity_check(F8, [0, 5, 1, 7, 2], 4, [3, 1, 4, 1, 5]),
    sc.Alternant.random(q=2, m=4, d=3, n=16, seed=1),
    sc.Alternant.random(q=4, m=2, d=4, n=11, seed=2),
    sc.Goppa.random(q=2, m=4, degree=2, n=16),
    sc.Goppa.random(q=3, m=2, degree=2, n=9),
    sc.LinearCode(sc.GF(3).random((4, 11), seed=1)),
    sc.LinearCode([[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 0, 1]], sc.GF(2)),
]


@each("code", TINY)
def test_matrices_encoding_and_membership(code):
    generator, checks = code.generator_matrix, code.parity_check_matrix
    assert generator.shape == (code.k, code.n)
    assert (sc.linalg.rank(generator), sc.linalg.rank(checks), len(checks)) == (
        code.k,
        code.n - code.k,
        code.n - code.k,
    )
    assert not (generator @ checks.T).any()
    messages = code.field.random((2, 3, code.k), seed=1)
    words = code.encode(messages)
    assert same(words, messages @ generator)
    assert same(code.decode(words).message, messages)
    others = words + code.field.random(words.shape, seed=2) * np.eye(3, code.n, 1 - code.k, int)
    assert same(code.contains(others), ~(others @ checks.T).any(-1))


@each("code", TINY)
def test_weights_dual_and_shortening(code):
    words = np.asarray(all_codewords(code))
    weights = np.count_nonzero(words, axis=1)
    assert code.weight_distribution() == np.bincount(weights, minlength=code.n + 1).tolist()
    assert code.minimum_distance() == weights[1:].min() >= code.designed_distance
    dual = code.dual()
    assert dual.k == code.n - code.k
    assert not (dual.generator_matrix @ code.generator_matrix.T).any()
    for count in range(code.k):
        short = code.shorten(count)
        assert type(short) is type(code)
        assert sorted(all_codewords(short).tolist()) == sorted(
            words[~words[:, :count].any(1), count:].tolist()
        )


@each("code", [*TINY, sc.Interleaved(TINY[3], 2)])
def test_codes_are_values(code):
    result = code.decode(code.field.random((2, *code.word_shape), seed=1))
    copy, copied_result = pickle.loads(pickle.dumps((code, result)))
    assert (copy, hash(copy), repr(copy), copied_result) == (code, hash(code), repr(code), result)
    assert sum(code == other for other in TINY) <= 1


@each_record("galois_codes")
def test_same_symbols_as_galois(record):
    field = sc.GF(*record["field"])
    n = record["n"]
    k = record["k"]
    first_root = record["first_root"]
    if record["q"] == field.order:
        code = sc.ReedSolomon(n, k, field, first_root)
    else:
        code = sc.BCH(n, d=record["d"], q=record["q"], field=field, first_root=first_root)
    assert code.k == k
    assert same(code.generator_polynomial.coefficients, record["generator"])
    assert same(code.shorten(record["cut"]).encode(record["messages"]), record["words"])


@each_record("libfec_codes")
def test_same_symbols_as_libfec(record):
    words, k = np.array(record["words"]), record["k"]
    code = sc.ReedSolomon(words.shape[1], k, sc.GF(*record["field"]), record["first_root"])
    assert same(code.encode(words[:, :k]), words)
    assert same(code.decode(record["received"]).codeword, words)


@each(
    ("n", "k", "radius"),
    [(127, 64, 10), (31, 11, 5), (15, 1, 7), (255, 131, 18), (63, 18, 10), (1023, 778, 25)],
)
def test_true_radius_of_bch_codes(n, k, radius):
    code = sc.BCH(n, k)
    assert code.radius == radius
    assert sc.simulate(code, sc.channels.Burst(radius), max_trials=500, full_chain=True).errors == 0


def test_a_run_of_roots_can_be_longer_than_asked_for():
    assert sc.BCH(31, d=8).designed_distance == 11
    assert sc.BCH(31, d=4, first_root=2) == sc.BCH(31, 21, first_root=2)
    assert sc.BCH(31, d=4, first_root=2).designed_distance == 5


@each("code", [sc.ReedSolomon(6000, 2500, sc.GF(2**13)), sc.ReedSolomon(4400, 3000, sc.GF(7919))])
def test_long_messages_are_divided_in_steps(code):
    word = code.encode(message := code.field.random(code.k, seed=1))
    assert same(word[: code.k], message)
    assert sc.SkewRing(code.field)(word[::-1]).right_divmod(code.generator_polynomial)[1] == 0


def test_alternant_codes_are_the_words_that_pass_the_checks():
    locators, multipliers = F16([0, 1, 2, 3, 9, 12, 15]), F16.random(7, seed=1, nonzero=True)
    code, words = sc.Alternant(F16, locators, 3, multipliers, q=4), all_vectors(sc.GF(4), 7)
    syndromes = F16.over(4).embed(words) @ (multipliers * locators ** np.arange(2)[:, None]).T
    assert same(code.contains(words), ~syndromes.any(1))


@each(
    ("q", "m", "multiplicities", "distance"),
    [
        (2, 6, [1, 1], 11),
        (2, 6, [3, 2], 15),
        (3, 4, [2], 7),
        (3, 4, [2, 1], 10),
        (4, 3, [3], 9),
        (5, 3, [4], 11),
        (4, 3, [1], 3),
    ],
)
def test_goppa_codes_get_their_wild_radius(q, m, multiplicities, distance):
    field = sc.GF(q**m)
    ring, polynomial = sc.SkewRing(field), 1
    for degree, multiplicity in enumerate(multiplicities, 2):
        candidates = (ring.random(degree, seed=seed) for seed in range(99))
        polynomial *= next(f for f in candidates if f.is_irreducible()) ** multiplicity
    code = sc.Goppa(field, field.elements, polynomial, q)
    assert code.designed_distance == distance
    # By the definition, column j of the checks is 1/(x − αⱼ) modulo the polynomial.
    columns = field(
        [(ring.x - a).extended_gcrd(polynomial)[1].coefficients for a in field.elements]
    )
    checks = field.over(q).expand(columns).reshape(code.n, -1)
    assert code.k == code.n - sc.linalg.rank(checks) > 0
    assert not (code.generator_matrix @ checks).any()
    assert (
        sc.simulate(code, sc.channels.Burst(code.radius), max_trials=500, full_chain=True).errors
        == 0
    )


@each_field
def test_every_family_works_over_every_field(field):
    n, p = min(12, field.order), field.characteristic
    locators = field([0, *(field.primitive_element ** np.arange(n - 1))])
    grs = sc.GRS(field, locators, max(1, n - 6), field.random(n, seed=1, nonzero=True))
    codes = [
        grs,
        sc.Interleaved(grs, 3),
        sc.LinearCode(grs.generator_matrix),
        sc.ReedSolomon(n - 1, max(1, n - 7), field),
    ]
    if field.order > 13:
        codes += [sc.Alternant(field, locators, 5), sc.Goppa.random(p, field.degree, 2, n)]
        codes += [
            sc.BCH(3 * field.degree + 3, d=4, q=p, field=field, alpha=field.primitive_element)
        ]
    for code in codes:
        messages = code.field.random((5, *code.message_shape), seed=2)
        channel = sc.channels.Burst(
            max(code.radius - 1, 0), erasures=min(2, code.designed_distance - 1)
        )
        out = code.decode(*channel.apply(code, code.encode(messages), seed=3))
        assert out.ok.all()
        assert same(out.message, messages)
        assert (
            sc.simulate(code, sc.channels.Burst(code.radius), max_trials=50, full_chain=True).errors
            == 0
        )


@each(
    ("make", "cause"),
    [
        (lambda: sc.GRS(F8, [1, 2, 3, 2], 2), "2 is repeated at positions 1 and 3"),
        (lambda: sc.GRS(F8, [1, 8], 1), "locators must be in GF.* one is 8"),
        (lambda: sc.GRS(F8, [1, 2], 3), "k must be from 1 to 2, not 3"),
        (lambda: sc.GRS(F8, [1, 2], 1, [1, 0]), "position 1 is 0"),
        (lambda: sc.GRS(F8, [1, 2], 1, [1]), "2 locators but 1 multipliers"),
        (lambda: sc.GRS(8, [1, 2], 1), "must be a field"),
        (lambda: sc.ReedSolomon(8, 4, F8), "n = 8 exceeds the order 7"),
        (lambda: sc.ReedSolomon(7, 0), "k must be from 1 to 7"),
        (lambda: sc.ReedSolomon(7.0, 3), "n must be an integer"),
        (lambda: sc.ReedSolomon(10**12, 3), "n must be from 1 to"),
        (lambda: sc.ReedSolomon(7, 3).shorten(3), "from 0 to 2, not 3"),
        (lambda: sc.BCH(15, 6), "nearest dimensions are 5 and 7"),
        (lambda: sc.BCH(15), "needs its dimension k or"),
        (lambda: sc.BCH(15, 5, 5), "has k = 7, not 5"),
        (lambda: sc.BCH(10, d=7), "no message symbols"),
        (lambda: sc.BCH(15, 5, q=6), "q must be a power of a prime"),
        (lambda: sc.Alternant(F27, range(9), 3, q=9), "no subfield of order q = 9"),
        (lambda: sc.Alternant.random(2, 4, 20), "d, for the length 15, must be from 1 to 16"),
        (lambda: sc.Alternant.random(2, 4, 3, n=17), "n must be from 1 to 16"),
        (lambda: sc.Alternant.random(2, 40, 3), "give a length"),
        (lambda: sc.Goppa(F8, range(8), [3, 1]), "locator 3 is a root"),
        (lambda: sc.Goppa(F8, range(8), [3]), "degree of the Goppa polynomial"),
        (lambda: sc.Interleaved(TINY[0], 0), "order s must be from 1"),
        (lambda: sc.Interleaved(sc.Interleaved(TINY[0], 2), 2), "one row to a word"),
        (lambda: sc.LinearCode([[1, 0]]), "array over a field"),
        (lambda: sc.LinearCode(F8([1, 0])), "two axes"),
    ],
)
def test_bad_parameters(make, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        make()
