"""Chapter 5: the rate of quadratic-lifted RS codes, and local recovery. Takes a number of
trials."""

import sys

import skewcode as sc
from matplotlib.figure import Figure
from printed import FIGURES, compare

q, redundancies = 32, range(1, 9)
lower, upper = zip(*(sc.bounds.lifted.rate_bounds(q, r) for r in redundancies), strict=True)
rates = [sc.QuadraticLiftedRS(q, r).k / q**2 for r in redundancies]
axes = Figure(layout="constrained").subplots()
axes.plot(redundancies, upper, "v--", label="upper bound")
axes.plot(redundancies, rates, "o-", label="true rate")
axes.plot(redundancies, lower, "^--", label="lower bound")
axes.set(xlabel="local redundancy r", ylabel="rate", title="Quadratic-lifted RS codes, q = 32")
axes.legend()
axes.figure.savefig(FIGURES / "lifted-rate.png", dpi=150)

codes = [
    sc.LiftedRS(8, 4),
    sc.QuadraticLiftedRS(8, 3),
    sc.LiftedRS(8, 5),
    sc.QuadraticLiftedRS(8, 4),
]
compare("Dimensions", zip(codes, (code.k for code in codes), [10, 10, 6, 6], strict=True))

trials = float(sys.argv[1]) if sys.argv[1:] else 10**7
channels = [sc.channels.LocalErasure(percent / 100) for percent in range(40, 95, 5)]
results = [sc.sweep(code, channels, max_trials=trials, max_errors=10**4) for code in codes]
print("\nFailure rates of local recovery, for these four codes")
for row in zip(*results, strict=True):
    print(f"p = {row[0].channel.p:.2f}", *(f"{stats.rate:9.2e}" for stats in row))
sc.plot(
    [stats for curve in results for stats in curve], FIGURES / "lifted-recovery.png", bounds=True
)
