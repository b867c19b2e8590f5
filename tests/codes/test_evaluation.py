"""Lifted, quadratic-lifted and Reed–Muller codes."""

import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import all_vectors, each, same, stored
from skewcode.channels import Burst, Erasure, LocalErasure

REFERENCE = stored("lifted_aad")
LOCAL = [
    sc.QuadraticLiftedRS(4, 1),
    sc.QuadraticLiftedRS(8, 3),
    sc.QuadraticLiftedRS(16, 4),
    sc.LiftedRS(8, 1),
    sc.LiftedRS(8, 2),
    sc.LiftedRS(16, 5),
    sc.ReedMuller(9, 4, 2),
    sc.ReedMuller(5, 1, 3),
    sc.ReedMuller(4, 1, 3),
]
OTHERS = [
    sc.ReedMuller(*p) for p in [(2, 2, 7), (2, 0, 3), (3, 3, 4), (4, 4, 3), (3, 4, 2), (512, 9, 1)]
]


def curves(code):
    """All curves of a plane code, from their equations."""
    field, q = code.field, code.field.order
    x = field.elements
    coefficients = all_vectors(field, 3 if isinstance(code, sc.QuadraticLiftedRS) else 2)
    y = coefficients @ x ** np.arange(coefficients.shape[1])[:, None]
    graphs = np.arange(q) * q + np.asarray(y, int)
    return graphs if len(y) == q**3 else np.vstack([graphs, np.arange(q * q).reshape(q, q)])


@each("family", [sc.LiftedRS, sc.QuadraticLiftedRS])
@each("q", [2, 4, 8, 16])
def test_the_code_is_the_kernel_of_all_checks_along_curves(family, q):
    field, rows = sc.GF(q), sc.GF(q).zeros((0, q * q))
    positions = curves(family(q, 1))
    for r in range(1, q):
        checks = field.zeros((len(positions), q * q))
        checks[np.arange(len(positions))[:, None], positions] = field.elements ** (r - 1)
        rows = sc.LinearCode(np.vstack([rows, checks])).generator_matrix
        code = family(q, r)
        assert code.k == q * q - len(rows)
        assert not (code.generator_matrix @ rows.T).any()
    through = sorted(sorted(set(row) - {3}) for row in positions.tolist() if 3 in row)
    assert sorted(np.sort(code.recovery_sets(3)).tolist()) == through


@each("code", LOCAL + OTHERS)
def test_encoding_evaluates_the_monomials(code):
    matrix = (code.points ** code.monomials[:, None]).prod(-1)
    messages = code.field.random((3, 70, code.k), seed=1)
    words = code.encode(messages)
    assert same(words, messages @ matrix)
    assert same(code.decode(words).message, messages)
    assert not (code.dual().generator_matrix @ matrix.T).any()
    assert pickle.loads(pickle.dumps(code)) == code


@each("code", LOCAL + OTHERS[:4] + [sc.Interleaved(sc.LiftedRS(8, 3), 3), sc.LiftedRS(64, 4)])
def test_errors_and_erasures_within_the_designed_distance(code):
    d, count = code.designed_distance, 10 if code.n > 1000 else 100
    sent = code.encode(code.field.random((count, *code.message_shape), seed=1))
    for erasures in (0, 1, d // 2, d - 1):
        received, mask = Burst((d - 1 - erasures) // 2, erasures=erasures).apply(code, sent, seed=2)
        assert same(code.decode(received, mask).codeword, sent)
    for channel in (Burst(d // 2 + d // 5, erasures=1), sc.channels.Symmetric(0.05, erasures=0.5)):
        stats = sc.simulate(code, channel, max_trials=count)
        assert stats == sc.simulate(code, channel, max_trials=count, full_chain=True)
        out = code.decode(*channel.apply(code, sent, seed=3))
        assert code.contains(out.codeword[out.ok]).all()


@each("code", LOCAL[:6])
def test_the_worst_errors_are_outvoted(code):
    """They are half of a codeword of least weight, or lie on as few lines as can be."""
    q, random = code.field.order, np.random.default_rng(1)
    x = code.points[:, 0]
    light = (x[:, None] - code.field.elements[: q - code.r - 1]).prod(-1)
    errors = code.field.zeros((60, code.n))
    for error in errors[:30]:
        support = random.permutation(np.flatnonzero(light))[: code.radius]
        error[support] = light[support]
    for error in errors[30:]:
        support = np.append(0, code.recovery_sets(0)[:q, : (code.r + 1) // 2])[: code.radius]
        error[support] = code.field.random(len(support), seed=random.integers(99), nonzero=True)
    assert not code.decode(errors).codeword.any()
    for position in (0, 5, code.n - 1):
        vote = code.correct_symbol(errors, position)
        assert vote.ok.all()
        assert not vote.value.any()


@each("code", [sc.QuadraticLiftedRS(8, 2), sc.LiftedRS(8, 2), sc.ReedMuller(2, 2, 6)])
def test_a_short_code_repairs_all_erasures_that_have_one_solution(code):
    sent = code.encode(code.field.random((200, code.k), seed=1))
    received, mask = Erasure(0.93 - code.k / code.n).apply(code, sent, seed=1)
    unique = sc.linalg.rank(np.where(mask[:, None], 0, code.generator_matrix)) == code.k
    out = code.decode(received, mask)
    assert 0 < unique.sum() < 200
    assert same(out.ok, unique)
    assert same(out.codeword[unique], sent[unique])


def test_a_long_code_is_repaired_by_local_steps():
    code = sc.QuadraticLiftedRS(256, 16)
    message = code.field.random(code.k, seed=1)
    out = code.decode(*Erasure(0.1).apply(code, code.encode(message), seed=1))
    assert same(out.message, message)
    assert code.distance_bounds() == (4097, 4352)


@each("code", LOCAL)
def test_a_symbol_is_repaired_from_the_positions_that_are_named(code):
    sent, random = code.encode(code.field.random((4, code.k), seed=1)), np.random.default_rng(1)
    q = code.field.order
    r = q - 1 - code.degree if isinstance(code, sc.ReedMuller) else code.r
    for position in random.integers(code.n, size=25):
        mask = random.random(code.n) < random.random()
        repair = code.repair_symbol(sent, position, mask)
        assert repair.ok.all() == (mask[code.recovery_sets(position)].sum(1).min() < r)
        if repair.ok.all():
            assert len(repair.positions) == q - r
            assert not mask[repair.positions].any()
            only = np.where(np.isin(np.arange(code.n), repair.positions), sent, 1)
            assert same(code.repair_symbol(only, position, mask).value, sent[:, position])


def test_a_few_curves_outvote_noise():
    code = sc.QuadraticLiftedRS(64, 24)
    sent = code.encode(code.field.random((20, code.k), seed=1))
    received = sc.channels.Symmetric(0.12).apply(code, sent, seed=1).words
    received[:, 77] += 1
    vote = code.correct_symbol(received, 77, curves=5)
    assert same(vote.value, sent[:, 77])
    assert len(vote.positions) <= 5 * 63 + 1


@each("row", REFERENCE["distance"])
def test_distances(row):
    code = sc.QuadraticLiftedRS(row["q"], row["r"])
    assert (
        list(sc.bounds.lifted.distance_bounds(row["q"], row["r"], quadratic=True)) == row["printed"]
    )
    # The largest of these takes minutes to settle.
    found = code.distance_bounds(max_seconds=0.1).upper if code.k > 20 else code.minimum_distance()
    assert (code.k, found) == (row["k"], row["recomputed"])


@each("code", OTHERS[:2] + OTHERS[4:5] + LOCAL[-2:])
def test_distances_of_reed_muller_codes(code):
    assert code.minimum_distance() == sc.LinearCode(code.generator_matrix).minimum_distance()


@each("row", REFERENCE["recovery"]["rows"])
def test_rates_of_local_recovery(row):
    r, channel = 3 + (row["k"] == 6), LocalErasure(row["tau"])
    exact = float(sc.bounds.lifted.recovery_failure(8, r + 1, row["tau"]))
    assert exact == pytest.approx(row["lifted_rs"], rel=1e-4)
    for code, rate in [
        (sc.LiftedRS(8, r + 1), exact),
        (sc.QuadraticLiftedRS(8, r), row["qlrs_pooled"]),
    ]:
        low, high = sc.simulate(code, channel).interval(0.9999)
        assert low <= rate * 1.001
        assert rate <= high * 1.001


@each("code", [sc.QuadraticLiftedRS(4, 1), sc.QuadraticLiftedRS(16, 4), sc.ReedMuller(9, 4, 2)])
def test_trials_on_bit_masks_are_those_of_the_real_repair(code):
    stats = sc.simulate(code, LocalErasure(0.65), max_trials=80)
    failed = [i for i in range(80) if sc.replay(code, stats.channel, i).outcome == "failure"]
    assert list(stats.failed_trials) == failed != []
    assert [sc.simulate(code, LocalErasure(p), max_trials=9).errors for p in (0, 1)] == [0, 9]


def test_no_locality():
    with pytest.raises(ValueError, match="no local recovery"):
        sc.ReedMuller(2, 1, 3).recovery_sets(0)
    with pytest.raises(TypeError, match="must be a LiftedRS"):
        sc.simulate(sc.BCH(7, 4), LocalErasure(0.1))


@each("code", [sc.LiftedRS(8, 3), sc.QuadraticLiftedRS(8, 2), sc.ReedMuller(5, 2, 3)])
def test_repair_with_a_mask_for_each_word(code):
    position, locality = 11, code.recovery_sets(0).shape[1] + 1 - getattr(code, "r", 2)
    sent = code.encode(code.field.random((6, 20, code.k), seed=1))
    erased = np.random.default_rng(1).random(sent.shape) < np.linspace(0, 1, 20)[:, None]
    repair = code.repair_symbol(sent * ~erased, position, erased)
    left = (~erased[..., code.recovery_sets(position)]).sum(-1)
    assert same(repair.ok, (left >= locality).any(-1))
    assert same(repair.value, sent[..., position] * repair.ok)
    assert (repair.positions[~repair.ok] == -1).all()
    for index in map(tuple, np.argwhere(repair.ok)):
        first = code.recovery_sets(position)[np.argmax(left[index] >= locality)]
        assert same(repair.positions[index], np.sort(first[~erased[index][first]][:locality]))
    assert code.repair_symbol(sent[:0], position, erased[:0]).positions.shape == (0, 20, locality)
    with pytest.raises(ValueError, match="the mask of erasures has the shape"):
        code.repair_symbol(sent, position, erased[:5])


@each("order, m", [(0, 1), (0, 4), (1, 2), (1, 5), (2, 6), (4, 5), (3, 8), (1, 11)])
def test_majority_logic_has_the_outcomes_of_the_supercode(order, m):
    """One erasure in a batch sends all of it to the decoder of the BCH supercode."""
    code = sc.ReedMuller(2, order, m)
    sent = code.encode(code.field.random((250, code.k), seed=1))
    received = sc.channels.BSC((code.radius + 0.5) / code.n).apply(code, sent, seed=1).words
    erasures = np.zeros(received.shape, bool)
    erasures[0, 0] = True
    quick, general = code.decode(received), code.decode(received, erasures)
    assert same(quick.ok[1:], general.ok[1:])
    assert same(quick.codeword[1:], general.codeword[1:])
    assert quick.ok[code.weight(received - sent) <= code.radius].all()
