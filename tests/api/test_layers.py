"""What the packages may know of each other."""

import ast
from pathlib import Path

import skewcode as sc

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
