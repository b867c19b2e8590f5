"""Seeded damage to files and words. `FUZZ_ROUNDS` sets how much."""

import itertools
import random
import re
import tomllib
import warnings

import skewcode as sc
from damage import ROUNDS, damaged
from skewcode.campaign.campaign import points_of
from skewcode.simulation.limits import Limits
from skewcode.simulation.stats import since


def survivors(path, data, read):
    """What is read from damaged copies that are not refused."""
    for seed in range(ROUNDS):
        path.write_bytes(damaged(data, seed))
        try:
            with warnings.catch_warnings(action="ignore"):
                result = read(path)
        except (ValueError, OSError):
            continue
        yield result


def test_a_damaged_results_file_never_gives_wrong_counts(tmp_path):
    path = tmp_path / "runs.csv"
    code, channel = sc.ReedSolomon(7, 3), sc.channels.Symmetric(0.3, erasures=0.1)
    first, both = (sc.simulate(code, channel, max_trials=n, out=path, keep=2) for n in (50, 90))
    found = list(survivors(path, path.read_bytes(), sc.read_results))
    assert found
    assert all(results in ([], [first], [both], [since(first, both)]) for results in found)


CAMPAIGN = b"""max_errors = 1e2
seed = 5
[[codes]]
family = "rs"
n = 15
k = [9, 11]
s = 2
[[channels]]
kind = "symmetric"
p = [0.125, 0.25]
"""


def lowered(table):
    """The keys of a table, which may be spelled in several ways."""
    return {re.sub(r"[\s_-]", "", key).lower(): value for key, value in table.items()}


def values(table, key, default=None):
    value = table.get(key, default)
    return value if isinstance(value, list) else [value]


def meaning(text):
    """The points that a campaign like the one above asks for, by the standard library's parser."""
    top = lowered(tomllib.loads(text))
    points = set()
    for code, channel in itertools.product(values(top, "codes"), values(top, "channels")):
        keys = top | lowered(code) | lowered(channel)
        axes = [values(keys, *key) for key in (["n"], ["k"], ["s", 1], ["p"], ["seed", 1])]
        points |= {
            (*point, keys.get("maxerrors", Limits.checked().errors))
            for point in itertools.product(*axes)
        }
    return points


def test_a_damaged_campaign_means_what_it_says_or_names_a_line(tmp_path):
    path, compared = tmp_path / "c.toml", 0
    for seed in range(3 * ROUNDS):
        path.write_bytes(data := damaged(CAMPAIGN, seed))
        try:
            with warnings.catch_warnings(action="error"):
                jobs = [point.job for point in points_of(sc.Campaign(path), None, None)]
        except (ValueError, UserWarning) as error:
            assert "c.toml" in str(error)  # noqa: PT017
            continue
        found = set()
        for job in jobs:
            sizes = [job.task.code.describe().get(name, 1) for name in "nks"]
            found.add((*sizes, job.task.channel.p, job.seed, job.limits.errors))
        # Lines of a title may stand above the first key.
        text = data.decode("cp1252", "replace").replace("\r", "\n").rstrip("\xc2\xd9")
        assert found == meaning(re.sub(r"\A([^=\[\n]*\n)*", "", text)), data
        compared += 1
    assert compared > ROUNDS // 20


def random_code(rng):
    q = rng.choice([2, 2, 3, 4, 5])
    m = rng.randint(2, 6 if q == 2 else 3)
    field, n, seed = sc.GF(q**m), rng.randint(2, q**m), rng.randrange(99)
    blocks = [rng.randint(1, m) for _ in range(rng.randint(1, q - 1))]
    code = rng.choice(
        [
            lambda: sc.Alternant.random(q, m, rng.randint(1, n + 1), n, seed),
            lambda: sc.BCH(
                n - 1, d=rng.randint(1, max(1, (n - 1) // m)), q=q, field=field, first_root=seed
            ),
            lambda: sc.Goppa.random(q, m, 2, n, seed),
            lambda: sc.GRS(field, field.elements[:n], rng.randint(1, n)),
            lambda: sc.LinearizedRS(field, blocks, rng.randint(1, sum(blocks)), q),
            lambda: sc.LinearCode(sc.GF(q).random((rng.randint(1, 6), min(n, 9)), seed=seed)),
            lambda: sc.ReedMuller(q, rng.randint(0, 2 * q - 2), 2),
            lambda: sc.QuadraticLiftedRS(4, rng.randint(1, 3)),
            lambda: sc.GeneralizedGoppa.random(3, rng.randint(3, 4), rng.randint(10, 28), 2, seed),
        ]
    )()
    return rng.choice([code, sc.Interleaved(code, rng.randint(1, 4))])


def test_decoders_give_a_codeword_or_the_word_unchanged():
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        code, count = random_code(rng), rng.choice([1, 7, 70])
        sent = code.encode(code.field.random((count, *code.message_shape), seed=seed))
        noise = sc.channels.Symmetric(
            rng.random() ** 3, erasures=rng.choice([0, rng.random()]), columns=True
        )
        received, erasures = noise.apply(code, sent, seed=seed)
        out = code.decode(received, erasures)
        assert code.contains(out.codeword[out.ok]).all(), seed
        assert (out.codeword[~out.ok] == received[~out.ok]).all(), seed
        easy = (code.weight(received - sent) <= code.radius) & ~erasures.reshape(count, -1).any(1)
        assert out.ok[easy].all(), seed
        assert (out.codeword[easy] == sent[easy]).all(), seed


def test_decoders_correct_errors_and_erasures_up_to_the_distance():
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        code = random_code(rng)
        if code.metric.name != "hamming" or not code.k:
            continue
        budget = min(2 * code.radius, code.n)
        errors = rng.randint(0, budget // 2)
        channel = sc.channels.Burst(errors, erasures=budget - 2 * errors)
        sent = code.encode(code.field.random((5, *code.message_shape), seed=seed))
        out = code.decode(*channel.apply(code, sent, seed=seed))
        assert out.ok.all(), seed
        assert (out.codeword == sent).all(), seed
