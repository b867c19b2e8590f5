"""GUAVA's program `minimum-weight`, which Debian has in `gap-guava`."""

import re
import subprocess
import time
from pathlib import Path


def minimum_weight(matrix, folder):
    """Gives a function that returns the minimum distance of a binary code and its seconds."""
    programs = list(Path("/usr").glob("lib*/*/gap/pkg/guava/bin/**/minimum-weight"))
    if not programs:
        raise RuntimeError("GUAVA is missing; on Debian: apt-get install gap-guava")
    path = folder / "generator.txt"
    rows = [[*matrix.shape, 2], *matrix.tolist()]
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))

    def run():
        start = time.perf_counter()
        output = subprocess.check_output([programs[0], path], text=True)
        return int(re.findall(r"Minimum weight: (\d+)", output)[-1]), time.perf_counter() - start

    return run
