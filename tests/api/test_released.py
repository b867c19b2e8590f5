"""The seeded counts and the pickles of the first release, from `tools/record_release.py`."""

import gzip
import pickle
from pathlib import Path

import numpy as np
import pytest
import scipy
import skewcode as sc
from helpers import each, stored
from public_calls import equal
from record_release import NAMES, OPTIONS

ROOT = Path(__file__).parents[2]
COUNTS = stored("format-1/counts")
PICKLES = pickle.loads(gzip.decompress((ROOT / "tests/data/format-1/pickles.gz").read_bytes()))


def skip_other_designs(text):
    """Among equally short designs, the solver of earlier releases of SciPy chooses another."""
    if "network.design" in text and np.lib.NumpyVersion(scipy.__version__) < "1.17.1":
        pytest.skip("recorded with the solver of SciPy 1.17.1")


@each("text", COUNTS)
def test_a_seed_keeps_its_counts_and_a_task_its_id(text):
    skip_other_designs(text)
    code = eval(text, NAMES)
    assert COUNTS[text]
    for channel, expected in COUNTS[text].items():
        stats = sc.simulate(code, eval(channel, NAMES), **OPTIONS)
        found = [stats.task, stats.failures, stats.miscorrections, list(stats.failed_trials)]
        assert found == expected, channel


@each("text", PICKLES)
def test_a_pickle_loads_whole(text, monkeypatch):
    skip_other_designs(text)
    monkeypatch.chdir(ROOT)
    loaded, fresh = pickle.loads(PICKLES[text]), eval(text, NAMES)
    assert type(loaded) is type(fresh)
    assert repr(loaded) == repr(fresh)
    if isinstance(fresh, BaseException):
        assert loaded.args == fresh.args
    else:
        assert equal(loaded, fresh)
        assert equal(pickle.loads(pickle.dumps(loaded)), fresh)


def test_a_pickled_campaign_runs(tmp_path):
    campaign = pickle.loads(PICKLES["sc.Campaign('tests/data/format-1/campaign.toml')"])
    expected = sc.read_results(ROOT / "tests/data/format-1/results.csv", by_seed=True)
    assert campaign.run(out=tmp_path / "runs.csv") == expected
