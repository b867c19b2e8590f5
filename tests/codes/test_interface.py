"""What a code says about itself, to users and to the simulator."""

import numpy as np
import skewcode as sc
from helpers import all_codewords, each, same
from skewcode.codes.internal import information_positions, is_native, list_candidates

#: As the first release wrote them into results files.
DESCRIPTIONS = {
    "sc.ReedSolomon(15, 9)": "ReedSolomon q=16 m=1 n=15 k=9 d=7 s=1",
    "sc.BCH(15, 7)": "BCH q=2 m=4 n=15 k=7 d=5 s=1",
    "sc.GRS(sc.GF(7), range(7), 3)": "GRS q=7 m=1 n=7 k=3 d=5 s=1",
    "sc.Alternant.random(2, 4, 4)": "Alternant q=2 m=4 n=15 k=3 d=4 s=1",
    "sc.Alternant.random(7, 1, 4)": "Alternant q=7 m=1 n=6 k=3 d=4 s=1",
    "sc.Goppa.random(2, 16, 100)": "Goppa q=2 m=16 n=65535 d=201 s=1",
    "sc.GeneralizedGoppa.random(4, 3, 30)": "GeneralizedGoppa q=2 n=30 k=18 d=4 s=1",
    "sc.Interleaved(sc.BCH(15, 7), 3)": "BCH q=2 m=4 n=15 k=7 d=5 s=3",
    "sc.Gabidulin(sc.GF(16), 4, 2)": "Gabidulin q=2 m=4 n=4 k=2 s=1",
    "sc.LinearizedRS(sc.GF(81), [2, 2], 2, q=9)": "LinearizedRS q=9 m=2 n=4 k=2 s=1",
    "sc.SupportConstraints([[0], [1]], 4).gabidulin()": "SupportedCode q=2 m=4 n=4 k=2 s=1",
    "sc.SupportConstraints([[0], [1]], 4).reed_solomon()": "SupportedCode q=4 n=4 k=2 s=1",
    "sc.LiftedRS(4, 2)": "LiftedRS q=4 n=16 k=3 d=11 s=1",
    "sc.ReedMuller(2, 1, 3)": "ReedMuller q=2 n=8 k=4 d=4 s=1",
    "sc.Polycyclic(sc.SkewRing(sc.GF(2))([1, 1, 0, 1]), 7)": "Polycyclic q=2 n=7 k=4 s=1",
    "sc.LinearCode(sc.GF(3)([[2, 0, 1, 1], [1, 1, 2, 0]]))": "LinearCode q=3 n=4 k=2 s=1",
    "sc.network.design([1, 2], [[0], [0, 1]], 1, 1).build()": "DistributedCode q=2 m=6 n=6 k=3 s=1",
}


@each("text", DESCRIPTIONS)
def test_a_code_describes_itself(text):
    found = " ".join(f"{name}={value}" for name, value in eval(text).describe().items())
    assert found == f"family={DESCRIPTIONS[text]}"


def test_a_code_names_its_metric():
    assert sc.BCH(7, 4).metric == sc.metrics.Hamming()
    assert sc.Gabidulin(sc.GF(16), 4, 2).metric == sc.metrics.Rank(2)
    assert sc.LinearizedRS(sc.GF(16), [2], 1, q=4).metric == sc.metrics.Rank(4)
    rows = sc.Interleaved(sc.LinearizedRS(sc.GF(9), [2, 1], 1), 2)
    assert rows.metric == sc.metrics.SumRank([2, 1], 3)


def test_information_positions_hold_the_message():
    for code in [
        sc.BCH(15, 7),
        sc.Alternant.random(7, 1, 4),
        sc.Goppa.random(2, 4, 2),
        sc.Interleaved(sc.GeneralizedGoppa.random(4, 3, 30), 2),
        sc.LinearCode(sc.GF(3)([[2, 0, 1, 1], [1, 1, 2, 0]])),
    ]:
        messages = code.field.random((20, *code.message_shape), seed=1)
        assert same(code.encode(messages)[..., information_positions(code)], messages)
    for code in [
        sc.GRS(sc.GF(7), range(7), 3),
        sc.LiftedRS(4, 2),
        sc.LinearCode(sc.GF(3)([[2, 0, 1], [0, 1, 2]])),
        sc.Goppa.random(2, 16, 100),
    ]:
        assert information_positions(code) is None


def test_a_method_of_a_user_makes_a_code_not_native():
    class Named(sc.BCH):
        name = "mine"

    class Mixin:
        def decode(self, received):
            return received

    class Lazy(Mixin, sc.BCH):
        pass

    assert is_native(Named(7, 4))
    assert is_native(sc.Interleaved(Named(7, 4), 2))
    assert not is_native(Lazy(7, 4))
    assert not is_native(sc.Interleaved(Lazy(7, 4), 2))


def test_list_candidates_are_sorted_by_word_and_distance():
    code = sc.ReedSolomon(7, 2)
    words, codewords = code.field.random((30, 7), seed=1), all_codewords(code)
    found = list_candidates(sc.ListDecoder(code, 4), words, 1)
    distances = (words[:, None] != codewords).sum(-1)
    expected = sorted((word, distances[word, j]) for word, j in np.argwhere(distances <= 4))
    assert list(zip(found.owners, found.distances, strict=True)) == expected
    assert same((found.codewords != words[found.owners]).sum(-1), found.distances)
