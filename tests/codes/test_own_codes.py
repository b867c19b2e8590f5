"""Users' subclasses of the families, and of `Code` itself."""

import copy
import dataclasses
import pickle
from functools import cached_property

import cloudpickle
import numpy as np
import pytest
import skewcode as sc
from helpers import all_codewords, all_vectors, each, same
from skewcode.codes.internal import digest, is_native, native_decoder, read_messages

F2, F16 = sc.GF(2), sc.GF(16)
FAMILIES = [
    (sc.BCH, (15, 7)),
    (sc.ReedSolomon, (7, 3)),
    (sc.GRS, (F16, range(7), 3)),
    (sc.Alternant, (F16, range(15), 3)),
    (sc.Goppa, (sc.GF(8), range(8), [1, 1, 1])),
    (sc.GeneralizedGoppa, (sc.GF(8), [[a, 1] for a in range(8)], [1, 1, 1])),
    (sc.Gabidulin, (F16, 4, 2)),
    (sc.LinearizedRS, (sc.GF(9), [2, 2], 2)),
    (sc.LiftedRS, (4, 2)),
    (sc.ReedMuller, (2, 1, 3)),
    (sc.Polycyclic, (sc.SkewRing(F2)([1, 1, 0, 1]), 7)),
    (sc.LinearCode, (F16([[1, 2, 4, 8], [1, 4, 3, 12]]), None, sc.metrics.Rank())),
    (sc.Interleaved, (sc.BCH(7, 4), 2)),
]


class Summing:
    @cached_property
    def total(self):
        return self._weights.sum()


@pytest.mark.parametrize(("family", "arguments"), FAMILIES)
def test_a_subclass_pickles_whole_and_without_caches(family, arguments):
    class Mine(Summing, family):
        def __init__(self, *, weights):
            self.before = "set first"
            super().__init__(*arguments)
            self._weights = np.array(weights)

        def decode(self, received, erasures=None):
            return super().decode(received, erasures)

    code, parent = Mine(weights=[1, 2]), family(*arguments)
    fresh = cloudpickle.dumps(code.__reduce__()[2])
    words = code.field.random((5, *code.word_shape), seed=1)
    assert code.decode(words) == parent.decode(words)
    assert code.weight_distribution() == parent.weight_distribution()
    assert code.shorten(1) == parent.shorten(1)
    assert code.dual() == parent.dual()
    assert (code.total, code.minimum_distance()) == (3, parent.minimum_distance())
    assert set(code.__reduce__()[2]) == {"before", "_weights"}
    assert cloudpickle.dumps(code.__reduce__()[2]) == fresh

    loaded = pickle.loads(cloudpickle.dumps(code))
    assert (loaded.before, loaded.total) == ("set first", 3)
    assert loaded.decode(words) == parent.decode(words)
    assert loaded == code == copy.deepcopy(code)
    assert code != Mine(weights=[1, 3])
    assert code != parent
    assert parent != code
    assert digest(code) == digest(parent)


def test_a_subclass_without_own_methods_equals_its_family():
    class Named(sc.BCH):
        __slots__ = ("label",)

        def __init__(self, label):
            super().__init__(7, 4)
            self.label = label

    assert Named("a") == sc.BCH(7, 4)
    assert copy.copy(Named("a")).label == "a"


class Listed(sc.BCH):
    def __init__(self, radius):
        super().__init__(15, 5)
        self._decoder = sc.ListDecoder(self, radius)

    def decode(self, received):
        lists = self._decoder.decode(received)
        pairs = zip(lists, received, strict=True)
        return [found.codewords[0] if len(found) else word for found, word in pairs]


def test_attributes_may_lead_back_to_the_code():
    loaded = copy.deepcopy(Listed(4))
    assert loaded._decoder.code is loaded
    assert loaded == Listed(4) != Listed(3)
    assert sc.Interleaved(loaded, 2) == sc.Interleaved(Listed(4), 2)
    assert sc.Interleaved(loaded, 2) != sc.Interleaved(sc.BCH(15, 5), 2)


class Multiplied(sc.BCH):
    """The same codewords from another encoder."""

    def encode(self, messages):
        return super().encode(np.cumsum(np.asarray(messages), axis=-1) % 2)


class Mirrored(sc.BCH):
    """Other codewords."""

    def encode(self, messages):
        return super().encode(messages)[..., ::-1]


class MirroredBothWays(Mirrored):
    def decode(self, received, erasures=None):
        mirrored = None if erasures is None else erasures[..., ::-1]
        return self.encode(super().decode(received[..., ::-1], mirrored).message)


class Scrambled(sc.BCH):
    def encode(self, messages):
        return super().encode(messages) + (np.arange(self.n) == 0)


class Descrambled(Scrambled):
    def unencode(self, words):
        return super().unencode(words + (np.arange(self.n) == 0))


@each("cls", [Multiplied, Mirrored, Descrambled])
def test_membership_and_messages_follow_an_own_encoder(cls):
    code = cls(7, 4)
    messages, words = all_vectors(F2, 4), all_vectors(F2, 7)
    codewords = code.encode(messages)
    assert same(code.contains(words), (words[:, None] == codewords).all(-1).any(-1))
    assert same(read_messages(code, codewords), messages)
    pairs = sc.Interleaved(code, 2)
    assert same(pairs.encode(messages.reshape(8, 2, 4)), codewords.reshape(8, 2, 7))
    assert same(pairs.unencode(codewords.reshape(8, 2, 7)), messages.reshape(8, 2, 4))


def test_the_decoder_of_the_family_reads_the_messages_of_an_own_encoder():
    code, messages = Multiplied(7, 4), all_vectors(F2, 4)
    received = code.encode(messages) + (np.arange(7) == 2)
    assert same(code.decode(received).message, messages)
    pairs = sc.Interleaved(code, 2).decode(received.reshape(8, 2, 7))
    assert same(pairs.message, messages.reshape(8, 2, 4))


def test_interleaved_rows_run_an_own_decoder_in_one_batch():
    shapes = []

    class Counting(MirroredBothWays):
        def decode(self, received, erasures=None):
            shapes.append(received.shape)
            return super().decode(received, erasures)

    code = sc.Interleaved(Counting(15, 7), 3)
    messages = F2.random((4, 5, 3, 7), seed=1)
    received, erased = sc.channels.Burst(1, erasures=2).apply(code, code.encode(messages), seed=1)
    found = code.decode(received, erased, threads=2)
    assert found.ok.all()
    assert same(found.message, messages)
    assert shapes == [(60, 15)]
    assert native_decoder(code) is None
    assert (code.radius, code.joint_radius) == (2, 2)


def test_an_interleaved_word_fails_with_any_of_its_rows():
    class Detecting(sc.BCH):
        def decode(self, received):
            return received

    class Doubting(sc.BCH):
        def decode(self, received, erasures, threads):
            return super().decode(received, np.ones(7, bool), threads)

    words = F2.zeros((2, 2, 7))
    words[1, 0, 3] = 1
    assert same(sc.Interleaved(Detecting(7, 4), 2).decode(words).ok, [True, False])
    assert same(sc.Interleaved(Doubting(7, 4), 2).decode(words).ok, [False, False])


class Parity(sc.Code):
    """Any attribute may be assigned, and any private name be used."""

    def __init__(self, k):
        self.field, self.n, self.k = sc.GF(3), k + 1, k
        self.designed_distance = 2
        self._encoder = self._decoder = self._rows = None

    def encode(self, messages):
        messages = np.asarray(messages, int)
        return np.concatenate([-messages.sum(-1, keepdims=True) % 3, messages[..., ::-1]], -1)

    def decode(self, received):
        return received


@dataclasses.dataclass(frozen=True)
class OneHot(sc.Code):
    """A code that is not linear."""

    field: sc.GF
    n: int
    k: int
    label: str

    def encode(self, messages):
        return np.asarray(messages) == np.arange(self.n)

    def unencode(self, words):
        return np.asarray(words).argmax(-1, keepdims=True)

    def decode(self, received):
        return self.encode(self.unencode(received))


def test_a_code_from_public_members_alone():
    code, words = Parity(3), all_vectors(sc.GF(3), 4)
    assert repr(code) == "<Parity [4, 3] over GF(3)>"
    assert code.describe() == {"family": "Parity", "q": 3, "n": 4, "k": 3, "d": 2, "s": 1}
    assert same(code.generator_matrix, [[2, 0, 0, 1], [2, 0, 1, 0], [2, 1, 0, 0]])
    assert same(code.contains(words), words.sum(1) == 0)
    assert same(code.unencode([0, 0, 1, 2]), [2, 1, 0])
    assert not (all_codewords(code) @ code.parity_check_matrix.T).any()
    assert (code.weight_distribution(), code.minimum_distance()) == ([1, 0, 12, 8, 6], 2)
    assert (code.radius, code.weight([1, 2, 0, 0]), code.metric.name) == (0, 2, "hamming")
    assert not is_native(code)
    assert native_decoder(code) is None
    assert copy.deepcopy(code) == Parity(3) != Parity(2)
    assert copy.deepcopy(code).designed_distance == 2
    assert digest(code) == digest(Parity(3)) != digest(Parity(2))
    assert same(sc.Interleaved(code, 2).decode([[[1, 2, 0, 0], [1, 1, 0, 0]]]).ok, [False])


def test_a_nonlinear_code_reads_its_own_messages():
    code = OneHot(sc.GF(3), 3, 1, "mine")
    words = all_vectors(code.field, 3)
    assert words[code.contains(words)].tolist() == [[0, 0, 1], [0, 1, 0], [1, 0, 0]]
    assert copy.deepcopy(code) == code
    found = sc.Interleaved(code, 2).decode([[0, 2, 0], [0, 1, 2]])
    assert found.ok
    assert same(found.message, [[1], [2]])


def own_code(**members):
    defaults = {"field": F2, "n": 2, "k": 1, "decode": lambda self, received: received}
    defaults["encode"] = lambda self, messages: np.repeat(np.asarray(messages), 2, -1)
    members = {name: value for name, value in (defaults | members).items() if value is not None}
    return type("Mine", (sc.Code,), members)()


def test_words_of_several_rows():
    code = own_code(word_shape=(2, 2), encode=lambda self, m: np.asarray(m)[..., ::-1, [0, 0]])
    assert code.describe()["s"] == 2
    assert same(code.unencode([[0, 0], [1, 1]]), [[1], [0]])
    assert same(code.contains([[[0, 0], [1, 1]], [[0, 1], [1, 1]]]), [True, False])
    with pytest.raises(TypeError, match="several rows"):
        code.minimum_distance()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: own_code(decode=None), "abstract method.*decode"),
        (lambda: own_code(k=None).describe(), "Mine has no k"),
        (lambda: own_code(n=None).contains([0, 0]), "Mine has no n"),
        (lambda: hash(own_code(n=None)), "Mine has no n"),
        (lambda: own_code(field=2).contains([0, 0]), "Mine.field must be a field"),
        (lambda: own_code(word_shape=(3,)).describe(), "word_shape must be"),
        (lambda: own_code(encode=lambda self, m: m).contains([0, 0]), r"the shape \(33, 2\), not"),
        (lambda: own_code(encode=lambda self, m: None).contains([0, 0]), "an array, not None"),
        (lambda: own_code(encode=lambda self, m: [[0, 0]] * len(m)).contains([0, 0]), "rank 0"),
        (lambda: own_code().dual(), r"use LinearCode\(code.generator_matrix"),
        (lambda: OneHot(sc.GF(3), 3, 1, "").minimum_distance(), "not linear"),
        (lambda: Scrambled(7, 4).contains([0] * 7), "not linear.*defines unencode"),
        (lambda: Mirrored(7, 4).decode([0] * 7), "needs its own decode"),
        (lambda: sc.ListDecoder(MirroredBothWays(7, 4)), "other words than list decoding"),
        (lambda: sc.Interleaved(Mirrored(7, 4), 2).decode([[0] * 7] * 2), "needs its own decode"),
        (lambda: sc.Interleaved(own_code(), 1).decode([[0, 0]], [True, False]), "no parameter"),
        (lambda: sc.Interleaved(own_code(), 1).decode([[0, 0]], row_erasures=[1]), "not passed on"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
