"""Seeded damage to files and words. `FUZZ_ROUNDS` sets how much."""

import random
import warnings

import skewcode as sc
from damage import ROUNDS, damaged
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


def test_a_damaged_campaign_is_read_or_refused(tmp_path):
    text = b"""max_errors = 1e2
[[codes]]
family = "lrs"
label = "{k}"
q = 3
m = 2
blocks = "2x2"
k = [1, 2]
[[channels]]
kind = "symmetric"
p = "0.1..0.2:0.1"
"""
    assert {len(c) > 0 for c in survivors(tmp_path / "c.toml", text, sc.Campaign)} == {True}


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
