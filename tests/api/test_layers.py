"""What the packages may know of each other."""

import ast
import graphlib
import itertools
from pathlib import Path

import skewcode as sc
from helpers import each

ROOT = Path(sc.__file__).parent
TREES = {
    path.relative_to(ROOT): ast.parse(path.read_text(encoding="utf-8"))
    for path in ROOT.rglob("*.py")
}


def imports_the_core(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            names = [*(node.module or "").split("."), *(alias.name for alias in node.names)]
            if "_core" in names:
                return True
    return False


def test_one_package_imports_the_core():
    assert {path.parts[0] for path, tree in TREES.items() if imports_the_core(tree)} == {"_native"}


def is_private(name):
    return name.startswith("_") and not name.startswith("__")


def defined_names(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            yield node.name
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id


@each("package", sorted({path.parts[0] for path in TREES if len(path.parts) > 1}))
def test_a_package_reads_no_private_name_of_another(package):
    trees = {path: tree for path, tree in TREES.items() if path.parts[0] == package}
    own = {name for tree in trees.values() for name in defined_names(tree)}
    own |= {"_asdict", "_fields", "_replace"}
    reaches = [
        f"{path}:{node.lineno} {node.attr}"
        for path, tree in trees.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Attribute) and is_private(node.attr) and node.attr not in own
    ]
    assert trees
    assert reaches == []


def imported_files(path):
    """The files that one imports anywhere, also in a function or only for type checking."""
    for node in ast.walk(TREES[path]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                stems = base / alias.name, base
                options = (p for stem in stems for p in (Path(f"{stem}.py"), stem / "__init__.py"))
                yield from itertools.islice(filter(TREES.__contains__, options), 1)


def test_the_codes_have_no_hidden_cycle():
    graph = {path: set(imported_files(path)) for path in TREES if path.parts[0] == "codes"}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index(Path("codes/analysis/weights.py")) < order.index(Path("codes/code.py"))
