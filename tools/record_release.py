"""Records what a release gives and stores, for `tests/api/test_released.py`.

Run it from the root with the interpreter in which that release is installed, and name a new folder:

    python tools/record_release.py tests/data/format-1

Each entry is filed under the expression that makes it, so the tests need nothing from here.
"""

import gzip
import json
import pickle
import sys
from pathlib import Path

import numpy as np
import skewcode as sc

NAMES = {"np": np, "sc": sc, "C": sc.channels, "GF": sc.GF}
RING = "sc.FiniteRing.quotient(2, [0, 1, 1], 'v')"
DESIGN = "sc.network.design([1, 2], [[0], [0, 1]], 1, 1)"
ZEROS = "sc.SupportConstraints([[0, 1], [0, 1], [2]], 6)"
NETWORK = "sc.network.CombinationNetwork(h=2, r=3, ell=1, eps=0, alpha=2)"

OVER_FIELDS = [
    "sc.ReedSolomon(15, 9)",
    "sc.ReedSolomon(12, 6, GF(13))",
    "sc.ReedSolomon(15, 9).shorten(3)",
    "sc.ReedSolomon(15, 9).dual()",
    "sc.BCH(31, 16)",
    "sc.BCH(26, d=5, q=3)",
    "sc.GRS(GF(9), range(9), 4)",
    "sc.Alternant.random(2, 5, 5)",
    "sc.Goppa.random(2, 5, 2)",
    "sc.GeneralizedGoppa.random(3, 4, 24)",
    "sc.LinearCode(sc.BCH(15, 7).generator_matrix)",
    "sc.LinearCode(GF(4).random((4, 10), seed=1)).shorten(1)",
    "sc.Gabidulin(GF(2**8), 8, 4)",
    "sc.LinearizedRS(GF(27), [3, 3], 2)",
    "sc.LiftedRS(4, 2)",
    "sc.QuadraticLiftedRS(8, 3)",
    "sc.ReedMuller(2, 2, 5)",
    "sc.ReedMuller(5, 2, 2)",
    "sc.Polycyclic(sc.SkewRing.frobenius(GF(4))([2, 1, 3, 1]), 8)",
    f"{ZEROS}.reed_solomon()",
    f"{ZEROS}.gabidulin()",
]
CODES = [
    *OVER_FIELDS,
    *(f"sc.Interleaved({code}, 2)" for code in OVER_FIELDS),
    f"sc.Polycyclic(sc.SkewRing({RING}, 0, 2)([3, 1, 1]), 6)",
    f"{DESIGN}.build()",
]
CHANNELS = [
    "C.Burst(3)",
    "C.Burst(5)",
    "C.Burst(2, erasures=2)",
    "C.Symmetric(0.15)",
    "C.Symmetric(0.2, erasures=0.1, columns=True)",
    "C.Erasure(0.5)",
    "C.AWGN(2.0)",
    "C.Rank(3)",
    "C.SumRank(3)",
    "C.LocalErasure(0.6)",
    "C.Network(2, 1)",
    "C.Network(2, 1, extra=1, losses='packets')",
]
OBJECTS = [
    *CODES,
    *CHANNELS,
    "GF(2**8, 0x11B)",
    "GF(2**100).random(3, seed=1)",
    "GF(16).over(4, [1, 3])",
    RING,
    f"{RING}([1, 2, 3])",
    "GF(8).endomorphisms()[1]",
    "GF(4).derivations(3)[1]",
    "sc.SkewRing.frobenius(GF(16))",
    "sc.SkewRing.frobenius(GF(16))([1, 2, 3])",
    "sc.MultivariateRing(GF(7), 'x y')",
    "sc.MultivariateRing(GF(7), 'x y').variables[0] ** 2 + 1",
    "(P := sc.MultivariateRing(GF(7), 'x y')).ideal(P.variables)",
    "sc.AADFamily.from_reed_solomon(3, 3, 1)",
    "sc.AADFamily.from_reed_solomon(3, 3, 1).sparsity_witness",
    "sc.BatchCode(sc.AADFamily.from_reed_solomon(3, 3, 1))",
    "sc.QuantumCode(sc.BCH(7, 4))",
    ZEROS,
    "sc.ListDecoder(sc.ReedSolomon(15, 3))",
    "sc.ListDecoder(sc.ReedSolomon(15, 3)).decode([0] * 8 + [1] * 7)",
    "sc.ReedSolomon(7, 3).decode([1, 0, 3, 0, 0, 1, 7])",
    "sc.GRS(GF(7), range(7), 3).decode([[0, 2, 5, 3, 3, 5, 0]] * 2)",
    "sc.Interleaved(sc.Gabidulin(GF(16), 4, 2), 2).decode([[1, 0, 0, 0]] * 2)",
    "sc.BCH(15, 7).distance_bounds()",
    "sc.LiftedRS(4, 2).repair_symbol([1] * 16, 1)",
    "sc.Polycyclic(sc.SkewRing(GF(2))([1, 1, 0, 1]), 7).factorizations()[0]",
    DESIGN,
    f"(code := {DESIGN}.build()).decode(code.encode([1, 2, 3]))",
    NETWORK,
    f"{NETWORK}.random_solution(16)",
    "sc.bounds.combination.gap(100, 4, 2, 1, 3)",
    f"sc.search.best_distances({RING}, [4])",
    "C.Burst(1, erasures=1).apply(sc.ReedSolomon(7, 3), [0] * 7, seed=1)",
    "C.Rank(1).apply(sc.Gabidulin(GF(16), 4, 2), [0] * 4, seed=1)",
    "sc.simulate(sc.ReedSolomon(7, 3), C.Burst(3), max_trials=50, label='mine')",
    "sc.simulate(sc.LiftedRS(4, 2), C.LocalErasure(0.6), max_trials=50)",
    "sc.replay(sc.ReedSolomon(7, 3), C.Burst(2, erasures=1), 4)",
    "sc.replay(sc.LiftedRS(4, 2), C.LocalErasure(0.3), 4)",
    f"sc.replay({DESIGN}.build(), C.Network(2, 1), 4)",
    "sc.estimate_rare(sc.Interleaved(sc.BCH(31, d=9), 2), C.Burst(7))",
    "sc.SimulationInterrupted([sc.simulate(sc.BCH(7, 4), C.Burst(2), max_trials=9)])",
    "sc.NotInvertibleError('no inverse')",
    "sc.TooLargeError('too large')",
    "sc.Campaign('tests/data/format-1/campaign.toml')",
]
OPTIONS = {"max_trials": 300, "seed": 5, "keep": 3}


def counts(code):
    """For each channel that suits the code: the task, its counts and its first failing trials."""
    for channel in CHANNELS:
        try:
            stats = sc.simulate(code, eval(channel, NAMES), **OPTIONS)
        except (TypeError, ValueError):
            continue
        yield channel, [stats.task, stats.failures, stats.miscorrections, stats.failed_trials]


def main(folder):
    lines = [f"{json.dumps(code)}: {json.dumps(dict(counts(eval(code, NAMES))))}" for code in CODES]
    (folder / "counts.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    pickles = {text: pickle.dumps(eval(text, NAMES)) for text in OBJECTS}
    (folder / "pickles.gz").write_bytes(gzip.compress(pickle.dumps(pickles), mtime=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
