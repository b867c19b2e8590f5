"""How the compiled core behaves as part of a Python process."""

import shutil
import signal
from pathlib import Path

import pytest
import skewcode as sc
from helpers import each, python


def test_stubs_match_the_module(tmp_path):
    pytest.importorskip("mypy")
    # mypy gets the stub alone. Otherwise it would first check the whole package.
    package = tmp_path / "skewcode"
    package.mkdir()
    (package / "__init__.pyi").touch()
    shutil.copy(Path(sc.__file__).with_name("_core.pyi"), package)
    result = python("-m", "mypy.stubtest", "skewcode._core", MYPYPATH=str(tmp_path))
    assert result.returncode == 0, result.stdout


def test_heavy_packages_are_imported_only_when_needed():
    script = "import sys, skewcode; skewcode.BCH(7, 4).decode([0] * 7); print(*sys.modules)"
    modules = set(python("-c", script).stdout.split())
    assert "numpy" in modules
    assert not modules & {"scipy", "matplotlib", "rich", "click"}


def long_product():
    ring = sc.SkewRing.frobenius(sc.GF(3**39))
    f = ring.random(200_000, seed=1)
    return lambda: f * f


def long_elimination():
    matrix = sc.GF(3**39).random((1500, 1500), seed=1)
    return lambda: sc.linalg.rank(matrix)


def long_decoding():
    code = sc.ReedSolomon(30_000, 2, sc.GF(3**39))
    words = code.field.random((2, code.n), seed=1)
    return lambda: code.decode(words, threads=2)


def long_enumeration():
    return sc.LinearCode(sc.GF(2).random((39, 80), seed=1)).weight_distribution


def long_distance():
    code = sc.LinearCode(sc.GF(2).random((70, 140), seed=1))
    return lambda: code.distance_bounds(max_seconds=999)


def long_search():
    ring = sc.SkewRing(sc.FiniteRing.quotient(2, [0, 1, 1]), 3, 1)
    return lambda: sc.search.dual_containing(ring, 34)


def long_factorisation():
    return sc.SkewRing(sc.GF(2**16)).random(5000, seed=1).factor


def long_list_decoding():
    decoder = sc.ListDecoder(sc.ReedSolomon(255, 100), 95)
    return lambda: decoder.decode(sc.GF(256).random((500, 255), seed=1))


def long_verification():
    return sc.AADFamily.from_reed_solomon(31, 5, 1).max_intersections


def long_simulation():
    return lambda: sc.simulate(sc.ReedSolomon(255, 223), sc.channels.Burst(3), max_trials=10**15)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an interval timer")
@pytest.mark.parametrize(
    "prepare", [value for name, value in globals().items() if name.startswith("long_")]
)
def test_calls_that_would_take_minutes_can_be_interrupted(prepare):
    work, before = prepare(), signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        with pytest.raises(KeyboardInterrupt):
            work()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


#: Parts of the names of the tests that compare with the results of other software.
COMPARISONS = ("agrees_with", "same_symbols", "same_codewords")


@each("level", ["off", "avx2"])
def test_stored_vectors_hold_with_other_instruction_sets(level, pytestconfig):
    tests = pytestconfig.rootpath / "tests"
    files = [*(tests / "algebra").rglob("test_*.py"), *(tests / "codes").rglob("test_*.py")]
    # Collecting the other files would take longer than running these.
    relevant = [
        path
        for path in sorted(files)
        if any(part in path.read_text(encoding="utf-8") for part in COMPARISONS)
    ]
    assert relevant
    options = ["-q", "-p", "no:cacheprovider", "-k", " or ".join(COMPARISONS)]
    result = python("-m", "pytest", *options, *relevant, SKEWCODE_SIMD=level)
    assert result.returncode == 0, result.stdout
