"""Chapter 6: the twelve figures of bounds, each with its simulated threshold. Takes their
number."""

import sys

import skewcode as sc
from printed import FIGURES, PRINTED, compare

rows = []
for figure in PRINTED["figures"][: int(sys.argv[1]) if sys.argv[1:] else None]:
    q, m, d, s = parameters = figure["code"]
    name, code = f"q={q},m={m},d={d},s={s}", sc.Interleaved(sc.Alternant.random(q, m, d), s)
    threshold = sc.decoding_threshold(code)
    drawing = sc.plot_bounds(*parameters)
    drawing.axes[0].axvline(threshold + 0.5, color="black", linewidth=0.8)
    drawing.savefig(FIGURES / f"bounds-{name}.png", dpi=150)
    # The printed axis ends at the least value of L.A that a float can hold.
    least = float(sc.bounds.interleaved.alternant_upper(*parameters, figure["t"]))
    rows.append((f"{name}: end of the axis", f"{least:.6e}", figure["ymin"]))
    rows.append((f"{name}: threshold", threshold, code.joint_radius))
compare("Bounds on joint decoding", rows)
