import itertools
import json
import pickle

import numpy as np
import pytest
import skewcode as sc
from helpers import each, run, same, stored
from skewcode.channels import Network
from skewcode.network import design

REFERENCE = stored("lrs_networks")
LENGTHS, TRIPLES = [1, 3, 2, 3], list(itertools.combinations(range(4), 3))


def sources(row):
    return [[message - 1 for message in held] for held in row["S"]]


def suffices(lengths, held, allocation, d):
    subsets = (
        set(s)
        for size in range(len(lengths))
        for s in itertools.combinations(range(len(lengths)), size + 1)
    )
    return all(
        sum(count for count, own in zip(allocation, held, strict=True) if subset & set(own))
        >= sum(lengths[i] for i in subset) + d - 1
        for subset in subsets
    )


@each("row", REFERENCE["tables"])
def test_the_tables_of_the_dissertation(row):
    for losses, expected in (("packets", row["printed"]), ("arbitrary", row["safe"])):
        plan = design(LENGTHS, sources(row), t=2, rho=2, blocks=row["ell"], losses=losses)
        assert (plan.n, plan.k_tilde, plan.d, plan.q) == (
            expected["n"],
            expected["kt"],
            expected["d"],
            row["printed"]["q"],
        )
        assert suffices(LENGTHS, plan.sources, plan.allocation, plan.d)
        assert plan.constraints.k_tilde == plan.k_tilde
        assert losses == "arbitrary" or plan.guaranteed_degree == row["recomputed"]["m_theorem"]
        code = plan.build()
        assert code.field.order == plan.q ** max(plan.blocks)
        assert sc.simulate(code, Network(2, 2, losses=losses), max_trials=20).errors == 0


@each("seed", range(6))
def test_no_shorter_allocation_suffices(seed):
    random = np.random.default_rng(seed)
    lengths = random.integers(1, 3, 5).tolist()
    held = [random.choice(5, 2).tolist() for _ in range(3)]
    held = [[*own, *range(index, 5, 3)] for index, own in enumerate(held)]
    plan = design(lengths, held, t=1, rho=1)
    shorter = (a for a in itertools.product(range(plan.n), repeat=3) if sum(a) == plan.n - 1)
    assert suffices(lengths, held, plan.allocation, plan.d)
    assert not any(suffices(lengths, held, allocation, plan.d) for allocation in shorter)


def test_thirty_messages():
    held = [[(7 * source + step * step) % 30 for step in range(4)] for source in range(30)]
    plan = design([1 + index % 3 for index in range(30)], held, t=2, rho=2, blocks=3)
    assert plan.constraints.k_tilde == plan.n - 18


def test_sources_encode_alone_and_the_sink_recovers_everything():
    code = design(LENGTHS, TRIPLES, t=2, rho=2, blocks=3).build()
    message = code.field.random((50, code.k), seed=1)
    parts = code.split(message)
    packets = np.concatenate(
        [
            code.encode_source(i, np.concatenate([parts[j] for j in held], -1))
            for i, held in enumerate(TRIPLES)
        ],
        1,
    )
    assert same(packets, code.encode(message))
    received = Network(2, 2, extra=3).apply(code, packets, seed=1)
    assert received.shape == (50, 28, 36)
    delivery = pickle.loads(pickle.dumps(code)).decode(received)
    assert delivery.ok.all()
    assert same(delivery.message, message)
    assert same(code.decode(packets[0, 18:]).message, message[0])
    for few in (packets[0, 19:], packets[0, :0]):
        assert code.decode(few).ok is False


@each(("blocks", "extra"), [(3, 0), (2, 4)])
def test_the_default_rule_survives_random_adversaries_at_full_strength(blocks, extra):
    code = design(LENGTHS, TRIPLES, t=2, rho=2, blocks=blocks).build()
    assert sc.simulate(code, Network(2, 2, extra=extra), max_trials=10**4).errors == 0


def test_the_network_has_the_ranks_that_it_should():
    code = design(LENGTHS, TRIPLES, t=2, rho=2, blocks=2).build()
    packets = code.encode(code.field.zeros((100, code.k)))
    mixed, dropped = (
        Network(0, 3, extra=2, losses=losses).apply(code, packets, seed=1)
        for losses in ("arbitrary", "packets")
    )
    assert (sc.linalg.rank(mixed) == code.n - 3).all()
    assert (dropped.any(1).sum(1) == code.n - 3).all()
    assert (sc.linalg.rank(Network(2).apply(code, packets, seed=1)[..., code.n :]) == 2).all()


@each("case", [case for case in REFERENCE["decoding"] if case["design"] == "printed"])
def test_the_printed_distance_fails_on_losses_that_mix_blocks(case):
    code = design(LENGTHS, sources(case), 2, 2, case["ell"], "packets").build(
        sc.GF(case["q"] ** case["m"])
    )
    result = sc.simulate(code, Network(2, 2), max_trials=300)
    assert result.rate > 0.85
    assert result == sc.simulate(code, Network(2, 2), max_trials=300, threads=1)
    assert sc.replay(code, Network(2, 2), result.failed_trials[0]).outcome == "failure"


def test_the_printed_code_has_a_word_of_too_low_a_rank():
    witness, field, blocks = REFERENCE["witness"], sc.GF(4**9), [8, 7, 8]
    g = field.primitive_element
    code = sc.LinearizedRS(
        field, blocks, 9, 4, g ** np.concatenate([i + np.arange(n) for i, n in enumerate(blocks)])
    )
    word = code.encode(
        [0 if exponent is None else g**exponent for exponent in witness["f_exponents"]]
    )
    assert (sc.metrics.rank_weight(word, 4), code.weight(word)) == (
        witness["rank"],
        sum(witness["block_ranks"]),
    )


@each(
    ("changes", "cause"),
    [
        ({"sources": [[0, 1], [1, 3]]}, "no source holds message 2"),
        ({"sources": [[1, 2, 3, 4]]}, "start at 0, must be from 0 to 3, not 4"),
        ({"sources": [0, 1]}, "list of integers"),
        ({"losses": "some"}, "'arbitrary' or 'packets'"),
        ({"t": 0, "rho": 0, "blocks": 10}, "too few for 10 blocks"),
    ],
)
def test_bad_designs(changes, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        design(**{"lengths": LENGTHS, "sources": TRIPLES, "t": 2, "rho": 2, **changes})


FILE = """# Größe
lengths = [1, 3, 2, 3]
Sources = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]
t = 2
rho = 2
"""


@each("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_design_from_a_file_or_flags(tmp_path, encoding):
    (tmp_path / "a.toml").write_text(FILE, encoding, newline="\r\n")
    flags = (
        "--lengths 1,3,2,3 --source 0..2 --source 0,1,3 --source 0,2,3 --source 1..3 --t 2 --rho 2"
    )
    text = run("design", tmp_path / "a.toml", "--blocks", 3).stdout
    assert text == run("design", *flags.split(), "--blocks", 3).stdout
    assert "k_tilde = 9, d = 19, blocks 9 + 9 + 9" in text
    assert (
        json.loads(
            run(
                "design", tmp_path / "a.toml", "--blocks", 3, "--losses", "packets", "--json"
            ).stdout
        )["n"]
        == 23
    )


def test_simulating_a_design(tmp_path):
    (tmp_path / "a.toml").write_text(FILE, "utf-8")
    records = json.loads(
        run(
            "simulate",
            "network",
            tmp_path / "a.toml",
            "--errors",
            "2,4",
            "--max-trials",
            50,
            "--json",
        ).stdout
    )
    assert [record["errors"] for record in records] == [0, 50]


@each(
    ("text", "cause"),
    [
        (FILE.replace("rho", "roh"), "did you mean 'rho'"),
        (FILE + "T = 3", "'t' is given twice"),
        ("t = [", "not valid TOML"),
        ("t = 1", "lacks lengths, sources, rho"),
        (FILE.replace("t = 2", "t = 2.5"), "t must be an integer"),
    ],
)
def test_mistakes_in_a_file(tmp_path, text, cause):
    (tmp_path / "a.toml").write_text(text, "utf-8")
    result = run("design", tmp_path / "a.toml")
    assert result.exit_code == 2
    assert cause in result.stderr
