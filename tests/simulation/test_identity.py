"""Which edits make a user's part another one."""

import importlib.util
import sys

import pytest
from helpers import each, python
from skewcode.parts.identity import Identity
from skewcode.parts.parameters import definition, name_of, parameters_of, parse_call

SOURCE = """
import functools, types
from dataclasses import dataclass
import numpy as np
import helper

LIMIT = 3
PATTERNS = [1, 2]
TABLE = np.arange(4)
MAX_TRIALS = 1000
seen, cache, calls = [], {"mode": 4}, 0

@functools.cache
def scale(x):
    return x * 2

@functools.singledispatch
def dispatch(x):
    return 0

@dispatch.register
def _(x: int):
    return 11

FROZEN = types.MappingProxyType({"a": 12})
wrapped = functools.update_wrapper(functools.partial(scale, 13), scale)
ufunc = np.frompyfunc(lambda x: 14, 1, 1)

def unrelated():
    return 1

class Base:
    def step(self, x):
        return [y + 5 for y in x]

@dataclass(frozen=True)
class Mine(Base):
    rounds: int
    log = []

    def decode(self, code, reception):
        global calls
        import late
        calls += 1
        TABLE[0] += late.step() + dispatch(FROZEN["a"]) + wrapped()
        seen.append(code)
        cache[code] = reception
        self.log.append(code)
        shifted = getattr(helper, "shift")(1)
        return self.step([scale(LIMIT), PATTERNS[0], TABLE[1], shifted, ufunc(1)])

def make(weights):
    return lambda code, reception, tries=7: weights

part = Mine(rounds=6), make([8]), functools.partial(make(None), tries=9)
"""
HELPER = "def shift(x):\n    return x << 1\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    def load_module(name, source):
        path = tmp_path / f"{name}.py"
        path.write_text(source)
        module = importlib.util.module_from_spec(importlib.util.spec_from_file_location(name, path))
        monkeypatch.setitem(sys.modules, name, module)
        exec(compile(source, path, "exec"), vars(module))
        return module

    def load_both(old="", new=""):
        load_module("late", "def step():\n    return 15\n".replace(old, new))
        load_module("helper", HELPER.replace(old, new))
        return load_module("mine", SOURCE.replace(old, new))

    return load_both


def fingerprint(module):
    return Identity(module.part, module.Mine).fingerprint


@each(
    ("old", "new"),
    [
        ("rounds=6", "rounds=7"),
        ("PATTERNS[0]", "PATTERNS[1]"),
        ("LIMIT = 3", "LIMIT = 4"),
        ("[1, 2]", "[2, 1]"),
        ("arange(4)", "arange(5)"),
        ("x * 2", "x * 3"),
        ("y + 5", "y - 5"),
        ("x << 1", "x << 2"),
        ("tries=7", "tries=1"),
        ("tries=9", "tries=1"),
        ("[8]", "[9]"),
        ('"mode": 4', '"mode": 5'),
        ("return 11", "return 21"),
        ('"a": 12', '"a": 22'),
        ("scale, 13", "scale, 23"),
        ("x: 14", "x: 24"),
        ("return 15", "return 25"),
    ],
)
def test_an_edit_that_can_change_the_counts_changes_the_identity(load, old, new):
    assert fingerprint(load()) != fingerprint(load(old, new))


@each(("old", "new"), [("= 1000", "= 9999"), ("return 1\n", "return 2\n"), ("as np", "as np\n\n")])
def test_the_rest_of_the_file_does_not(load, old, new):
    assert fingerprint(load()) == fingerprint(load(old, new))


def test_what_a_run_changes_does_not_count_and_what_the_user_changes_does(load):
    module = load()
    before = fingerprint(module)
    for _ in range(2):
        identity = Identity(module.part, module.Mine)
        module.part[0].decode("code", "reception")
        assert fingerprint(module) != before
        identity.settle()
        assert fingerprint(module) == before
    assert module.calls == len(module.seen) == 2
    module.cache["mode"] = 5
    assert fingerprint(module) == fingerprint(load('"mode": 4', '"mode": 5')) != before


def test_a_function_that_looks_its_globals_up_depends_on_all(load):
    def of_reflection(value):
        module = load("def unrelated():\n    return 1", f"X = {value}\nf = lambda: globals()['X']")
        return Identity(module.f, module.f).fingerprint

    assert of_reflection(1) != of_reflection(2)


def test_code_that_is_loaded_is_not_taken_for_its_edited_file(load):
    stale = load()
    edited = load("y + 5", "y - 5")
    assert fingerprint(stale) != fingerprint(edited)


def test_another_process_finds_the_same_identity(load, tmp_path):
    script = f"""if True:
        import sys; sys.path.append({str(tmp_path)!r})
        import mine; from skewcode.parts.identity import Identity
        print(Identity(mine.part, mine.Mine).fingerprint)
    """
    expected = fingerprint(load())
    assert python("-c", script).stdout.strip() == expected


def test_names_and_parameters(load):
    mine, function, partial = load().part
    assert (name_of(mine), parameters_of(mine), definition(mine)) == (
        "Mine",
        {"rounds": 6},
        type(mine),
    )
    assert (name_of(function), parameters_of(partial)) == ("anonymous", {"tries": 9})


@each("text", ["open('f').read()", "A(b=c())", "A(", "__import__('os')", "A(" * 500 + ")" * 500])
def test_texts_are_never_evaluated(text):
    with pytest.raises(ValueError, match="no name with arguments"):
        parse_call(text)
