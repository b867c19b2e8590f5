"""Chapter 4: a linearized RS code, the designs of distributed codes, and the gap."""

import numpy as np
import skewcode as sc
from printed import FIGURES, PRINTED, compare

F = sc.GF(4**4)
points = F.primitive_element ** np.add.outer(range(3), range(4)).ravel()
exponents = sc.LinearizedRS(F, [4, 4, 4], 3, 4, points).generator_matrix.log().tolist()
rows = zip(range(3), exponents, PRINTED["generator"], strict=True)
compare("Rows of the generator matrix of the [12, 3] code, as exponents", rows)

rows = []
for sources, blocks, printed in (design.values() for design in PRINTED["designs"]):
    plan, safe = (
        sc.network.design([1, 3, 2, 3], sources, 2, 2, blocks, losses)
        for losses in ("packets", "arbitrary")
    )
    what = f"{blocks} blocks, sources {sources}"
    rows.append((what, [plan.n, plan.k_tilde, plan.d, plan.q], printed[:4]))
    print(f"{what}: m = {printed[4]} is printed and {plan.guaranteed_degree} guaranteed;", end=" ")
    print(f"arbitrary losses need n = {safe.n}")
compare("Distributed codes: n, k̃, d and q", rows)

print("\nThe zeros of the encoding matrix with three blocks")
plan = sc.network.design([1, 3, 2, 3], PRINTED["designs"][0]["sources"], 2, 2, 3, "packets")
for row in plan.build(sc.GF(4**9)).code.generator_matrix.tolist():
    print(" ".join("*" if entry else "0" for entry in row))

bounds, shape = sc.bounds.combination, {"h": 12, "ell": 1, "eps": 2, "alpha": 20}
for figure in PRINTED["gaps"]:
    network = sc.network.CombinationNetwork(r=figure["r"], **shape)
    gap = network.gap()
    # In print, the digits are cut off.
    rows = [
        ("gap in bits", [int(100 * gap.lower) / 100, int(100 * gap.upper) / 100], figure["gap"])
    ]
    for name, size in (
        ("necessary", bounds.necessary_alphabet),
        ("sufficient", bounds.sufficient_alphabet),
    ):
        for t, printed in enumerate(figure[name], 1):
            rows.append(
                (f"{name} at t = {t}", f"{size(network.r, t, **shape):.5g}", f"{printed:.5g}")
            )
    compare(f"Alphabet sizes for r = {network.r:,}", rows)
    sc.plot_gap(network, FIGURES / f"gap-{network.r}.png")

print("\nThe bounds on the number of middle nodes, at q = 2, t = 2, ell = 2 and eps = 1")
for alpha, h in ((2, 4), (2, 5), (3, 4), (3, 6)):
    for side in (bounds.lower_bounds, bounds.upper_bounds):
        print(f"alpha = {alpha}, h = {h}, {side.__name__}: {side(2, 2, h, 2, 1, alpha)}")
