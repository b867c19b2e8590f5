"""A simulation that proves success instead of decoding has the decoder's outcome in each trial."""

import numpy as np
import skewcode as sc
from helpers import each

C = sc.channels


def alternant(q, m, d, s, n=None):
    return sc.Interleaved(sc.Alternant.random(q=q, m=m, d=d, n=n), s)


def mixed(code, share):
    """Errors and erasures that use up about this share of the syndromes."""
    rate = share * code.designed_distance / code.n
    return C.Symmetric(0.5 * rate, erasures=0.2 * rate)


RS, BCH = sc.ReedSolomon(15, 7), sc.BCH(31, 16)
CASES = [
    (alternant(2, 10, 51, 5), C.Symmetric(0.007)),
    (alternant(2, 10, 51, 2), C.FixedWeight(33)),
    (alternant(2, 5, 9, 3), C.FixedWeight(6)),
    (alternant(2, 6, 11, 12), C.FixedWeight(9)),
    (alternant(4, 3, 13, 2), C.FixedWeight(7, erasures=1)),
    (alternant(3, 3, 9, 3), C.FixedWeight(6)),
    (alternant(13, 1, 7, 2), C.FixedWeight(4)),
    (alternant(2, 18, 9, 3, n=100), C.FixedWeight(6)),
    (alternant(2, 4, 7, 2, n=16), C.FixedWeight(4)),
    (sc.Interleaved(RS, 3), C.FixedWeight(6)),
    *(
        (code, mixed(code, 1))
        for row in (
            RS,
            BCH,
            RS.extend(),
            BCH.extend(),
            RS.puncture([3, 14]),
            BCH.shorten_at([2, 5]),
            sc.Cyclic(23, 0xC75),
            sc.Goppa.random(q=2, m=5, degree=4),
        )
        for code in (row, sc.Interleaved(row, 3))
    ),
]


def outcomes(code, channel, trials, **options):
    stats = sc.simulate(code, channel, max_trials=trials, keep=1000, **options)
    return stats.failed_trials, stats.miscorrected_trials, stats.counters


@each("case", CASES)
def test_each_trial_ends_as_in_the_full_chain(case):
    trials = 20_000 if case[0].n > 1000 else 1000
    expected = outcomes(*case, trials, full_chain=True)
    assert 0 < len(expected[0]) < trials
    assert outcomes(*case, trials) == expected


@each("trials", [1, 30, 511, 513, 2049])
def test_the_last_trials_of_a_run_are_decoded_too(trials):
    case = alternant(2, 5, 9, 3), C.FixedWeight(6)
    assert outcomes(*case, trials) == outcomes(*case, trials, full_chain=True)


@each("decoder", [sc.decoders.Algebraic(radius=2), sc.decoders.RowWise()])
def test_a_weaker_decoder_gets_no_credit_for_the_radius_of_the_code(decoder):
    case = sc.Interleaved(RS, 2), C.Symmetric(0.2), 1000
    expected = outcomes(*case, decoder=decoder, full_chain=True)
    assert outcomes(*case, decoder=decoder) == expected != outcomes(*case)


@each("decoder", [sc.decoders.Algebraic(), sc.decoders.GMD()])
def test_messages_are_read_alike_where_the_unit_columns_are_not_the_first(decoder):
    code = sc.LinearCode(BCH.generator_matrix[:, ::-1])
    case = code, C.BPSK(2), 300
    assert outcomes(*case, decoder=decoder) == outcomes(*case, decoder=decoder, full_chain=True)
    assert np.array_equal(code.unencode(np.eye(31, dtype=int)[::-1])[:16], np.eye(16, dtype=int))
