"""Installs each wheel, sdist or URL into a clean environment, and runs the main job there."""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

JOB = "simulate alternant --q 2 --m 10 --d 51 --s 5 --errors 38..42 --max-trials 1e4 --seed 1"

for source in sys.argv[1:]:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        scripts = Path(folder, "Scripts" if os.name == "nt" else "bin")
        subprocess.run([scripts / "python", "-m", "pip", "install", "--quiet", source], check=True)
        command = [
            scripts / "skewcode",
            *JOB.split(),
            "--json",
            "--out",
            "a.csv",
            "--plot",
            "a.png",
        ]
        records = json.loads(subprocess.check_output(command, cwd=folder))
        # The joint radius is 41.
        assert [round(record["rate"], 2) for record in records] == [0, 0, 0, 0, 1], records
        assert Path(folder, "a.png").stat().st_size > 0
    print(f"{source} installs and runs")
