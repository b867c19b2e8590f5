"""Titles above the keys of a TOML file."""

import pytest
from helpers import each
from skewcode.formats.text import read_settings

KEYS = ["max_trials", "out", "seed"]


@each("line", ["trials: 1e9", "trials 1e9", "stop after: 100  # errors", "file: a.csv", "--runs 5"])
def test_a_title_that_looks_like_a_setting_is_named(tmp_path, line):
    (tmp_path / "c.toml").write_text(f"My study\n{line}\nseed = 2\n")
    with pytest.warns(UserWarning, match=f"line 2: '{line}' is skipped as a title"):
        assert read_settings(tmp_path / "c.toml", KEYS) == {"seed": 2}


@each("line", ["My study", "Study: codes of length 255", "Figure 3 of the paper"])
def test_other_titles_are_skipped_in_silence(tmp_path, line):
    (tmp_path / "c.toml").write_text(f"{line}\nseed = 2\n")
    assert read_settings(tmp_path / "c.toml", KEYS) == {"seed": 2}
