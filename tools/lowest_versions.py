"""Prints the lowest versions that pyproject.toml allows for the package and its tests, for pip."""

import tomllib
from pathlib import Path

settings = tomllib.loads(Path(__file__).parents[1].joinpath("pyproject.toml").read_text())
for requirement in settings["project"]["dependencies"] + settings["dependency-groups"]["test"]:
    print(requirement.replace(">=", "=="))
