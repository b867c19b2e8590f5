"""The settings of the calibration, chosen and measured by plain simulation alone."""

import math
from dataclasses import dataclass

import skewcode as sc
from codes import FAMILIES, deep_settings

#: Higher rates are left out, since the estimator would simulate them too.
HIGHEST_RATE = 0.1
#: The most weights of one code, and the rate below which the next weight is out of reach.
WEIGHTS = 2
LAST_RATE = 3e-4
#: A pilot run finds out how long the real one must be. Odd characteristic is ten times slower.
PILOT_ERRORS = 10
PILOT_TRIALS = 200_000
ODD_SLOWDOWN = 10
#: The real run aims at many errors while that takes few trials, and at few otherwise.
MANY_ERRORS = 5_000
FEW_TRIALS = 1_000_000
FEW_ERRORS = 20
LEAST_ERRORS = 25
#: The trials for each of the settings with rates near 1e-6.
DEEP_TRIALS = 25_000_000


@dataclass(frozen=True)
class Setting:
    family: str
    code: sc.Code
    channel: sc.channels.Channel
    stats: sc.Stats

    @property
    def stderr(self):
        return math.sqrt(self.stats.rate * (1 - self.stats.rate) / self.stats.trials)


def run(code, channel, trials, **options):
    """Runs so many trials, and more if their errors are too few to tell a factor of 2."""
    stats = sc.simulate(code, channel, max_trials=trials, **options)
    if stats.errors < LEAST_ERRORS:
        stats = sc.simulate(code, channel, max_trials=None, max_errors=LEAST_ERRORS, **options)
    return stats


def measure(code, channel, **options):
    """The counts of a run with another seed than the pilot's. None if the pilot has no errors."""
    slowdown = 1 if code.field.characteristic == 2 else ODD_SLOWDOWN
    limits = {"max_trials": PILOT_TRIALS // slowdown, "max_errors": PILOT_ERRORS}
    pilot = sc.simulate(code, channel, seed=1, **limits, **options)
    if not pilot.errors or pilot.rate > HIGHEST_RATE:
        return pilot if pilot.errors else None
    trials = max(FEW_ERRORS / pilot.rate, min(MANY_ERRORS / pilot.rate, FEW_TRIALS / slowdown))
    return run(code, channel, round(trials), seed=2, **options)


def weights_of(family, code, **options):
    """The largest weights at which the code sometimes fails, but not often."""
    d, s = code.designed_distance, code.message_shape[0]
    found = 0
    # At t = d − 2 the rate is known exactly.
    for t in range(min(s * (d - 1) // (s + 1), d - 3), (d - 1) // 2, -1):
        channel = sc.channels.FixedWeight(t)
        stats = measure(code, channel, **options)
        if stats is None or not stats.errors:
            return
        if stats.seed == 2:
            yield Setting(family, code, channel, stats)
            found += 1
        if found == WEIGHTS or stats.rate < LAST_RATE:
            return


def settings(**options):
    """All settings. The options are those of `simulate`."""
    for family, codes in FAMILIES.items():
        for row, orders in codes():
            for s in orders:
                yield from weights_of(family, sc.Interleaved(row, s), **options)
    for family, row, s, t in deep_settings():
        code, channel = sc.Interleaved(row, s), sc.channels.FixedWeight(t)
        stats = run(code, channel, DEEP_TRIALS, seed=3, **options)
        yield Setting(family, code, channel, stats)
