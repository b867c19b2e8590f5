"""Sets `estimate_rare` against plain simulation. The exit status tells whether it is calibrated.

The plain counts are kept in a results file, so that a second run takes only minutes.
"""

import argparse
import math
import sys
from dataclasses import dataclass

import plain
import skewcode as sc

LEAST_SETTINGS = 200
LEAST_COVERAGE = 0.93
#: No estimate may be off by this factor without a warning.
GROSS_FACTOR = 2
#: The normal quantile of the 95% interval.
Z = 1.96
#: So few samples make the estimate's own error the larger one, which tests its interval harder.
FEW_SAMPLES = 500
#: A plain rate with less than this share of the estimate's error stands for the true rate.
NEARLY_TRUE = 1 / 3


@dataclass(frozen=True)
class Outcome:
    setting: plain.Setting
    estimate: sc.RareEstimate

    @property
    def ratio(self):
        return self.estimate.rate / self.setting.stats.rate

    @property
    def covers(self):
        """Whether the interval holds the plain rate, if it allows for that rate's own error."""
        rate, stats = self.estimate.rate, self.setting.stats
        low, high = self.estimate.interval()
        margin = high - rate if stats.rate > rate else rate - low
        plain_margin = Z * math.sqrt(rate * (1 - rate) / stats.trials)
        return abs(stats.rate - rate) <= math.hypot(margin, plain_margin)

    @property
    def covers_unaided(self):
        low, high = self.estimate.interval()
        return low <= self.setting.stats.rate <= high

    @property
    def is_gross(self):
        return not (self.estimate.warning or 1 / GROSS_FACTOR < self.ratio < GROSS_FACTOR)

    def __str__(self):
        stats = self.setting.stats
        return f"{stats.code}: {self.estimate} against {stats.rate:.4g} ± {self.setting.stderr:.1g}"


def print_row(name, outcomes):
    ratios = [outcome.ratio for outcome in outcomes]
    cells = [
        name,
        len(outcomes),
        f"{sum(outcome.covers for outcome in outcomes) / len(outcomes):.1%}",
        f"{min(ratios):.2f} to {max(ratios):.2f}",
        sum(bool(outcome.estimate.warning) for outcome in outcomes),
    ]
    print("| " + " | ".join(map(str, cells)) + " |")


def report(outcomes):
    """Prints a table of the outcomes, and returns whether they meet the targets."""
    groups = {name: [o for o in outcomes if o.setting.family == name] for name in plain.FAMILIES}
    groups["all"] = outcomes
    groups["of these, below 1e-5"] = [o for o in outcomes if o.setting.stats.rate < 1e-5]
    groups["of these, less than half proved"] = [
        o for o in outcomes if o.estimate.lower < o.setting.stats.rate / 2
    ]
    print("| settings | number | covered | estimate / plain rate | warnings |")
    print("|---|--:|--:|--:|--:|")
    for name, group in groups.items():
        print_row(name, group)

    sharp = [o for o in outcomes if o.setting.stderr < NEARLY_TRUE * o.estimate.stderr]
    unaided = sum(outcome.covers_unaided for outcome in sharp)
    print(f"The interval alone covers {unaided} of the {len(sharp)} far more precise plain rates.")
    for outcome in outcomes:
        if outcome.is_gross or not outcome.covers:
            print("off:" if outcome.is_gross else "not covered:", outcome)
    coverage = sum(outcome.covers for outcome in outcomes) / len(outcomes)
    return coverage >= LEAST_COVERAGE and not any(outcome.is_gross for outcome in outcomes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", help="the results file for the plain counts")
    settings = list(plain.settings(out=parser.parse_args().results, keep=0))
    rates = [setting.stats.rate for setting in settings]
    print(f"{len(settings)} settings, with plain rates from {min(rates):.1e} to {max(rates):.1e}")

    is_calibrated = len(settings) >= LEAST_SETTINGS
    for title, options in ("the default", {}), (FEW_SAMPLES, {"max_samples": FEW_SAMPLES}):
        print(f"\nWith {title} samples:")
        outcomes = [Outcome(s, sc.estimate_rare(s.code, s.channel, **options)) for s in settings]
        is_calibrated &= report(outcomes)
    sys.exit(0 if is_calibrated else "The estimator is not calibrated.")


if __name__ == "__main__":
    main()
