"""What a function's compiled code tells: its text, the names that it uses, and those it changes."""

import ast
import dis
import functools
import itertools
import linecache
import warnings
from collections.abc import Iterator
from types import CodeType

#: The methods by which a container is changed in place.
_CHANGING_METHODS = {"add", "append", "clear", "extend", "pop", "put", "setdefault", "update"}
_LOADS = {"LOAD_ATTR", "LOAD_DEREF", "LOAD_GLOBAL", "LOAD_METHOD"}


def nested(code: CodeType) -> Iterator[CodeType]:
    """The code, and that of all functions, classes and comprehensions within it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def _instructions(code: CodeType) -> list[object]:
    """The code without its place in a file."""

    def constant(value: object) -> object:
        if isinstance(value, CodeType):
            return _instructions(value)
        return sorted(map(repr, value)) if isinstance(value, frozenset) else repr(value)

    constants = [constant(value) for value in code.co_consts]
    return [code.co_code.hex(), code.co_exceptiontable.hex(), code.co_names, constants]


@functools.lru_cache(maxsize=16)
def _compiled(source: str) -> tuple[list[CodeType], list[ast.AST]]:
    """All code in a file, and all its syntax."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
            module = compile(tree, "", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return [], []
    return list(nested(module)), list(ast.walk(tree))


def _first_line(node: ast.FunctionDef | ast.Lambda) -> int:
    return min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))


def text(code: CodeType) -> object:
    """The source of a function, which is the same in every version of Python.

    The file may have been edited since it was loaded, so its text counts only if it compiles to
    this very code. Otherwise, and where there is no file, the instructions stand for it.
    """
    linecache.checkcache(code.co_filename)
    source = "".join(linecache.getlines(code.co_filename))
    codes, nodes = _compiled(source)
    line = code.co_firstlineno
    instructions = _instructions(code)
    is_current = any(c.co_firstlineno == line and _instructions(c) == instructions for c in codes)
    definitions = [
        node
        for node in nodes
        if isinstance(node, ast.FunctionDef | ast.Lambda) and _first_line(node) == line
    ]
    if is_current and len(definitions) == 1:
        return ast.get_source_segment(source, definitions[0])
    return instructions


def used_names(code: CodeType) -> set[str]:
    """The globals and the attributes that the code names."""
    return {name for part in nested(code) for name in part.co_names}


def used_globals(code: CodeType) -> set[str]:
    """The globals that it reads."""
    steps = (step for part in nested(code) for step in dis.get_instructions(part))
    return {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}


def _start(step: dis.Instruction) -> object:
    return step.positions and (step.positions.lineno, step.positions.col_offset)


def changed_names(code: CodeType) -> set[str]:
    """The globals, enclosed variables and attributes that the code keeps notes in.

    Those are the x of `x.append(…)`, `x[key] = …`, `self.x += …` and `global x`.
    """
    names = set()
    for part in nested(code):
        steps = list(dis.get_instructions(part))
        # The last name that was loaded in the expression that starts at each place in the source.
        last_loaded = {}
        for step, following in itertools.pairwise(steps):
            if step.opname in _LOADS:
                last_loaded[_start(step)] = step.argval
                if following.opname in _LOADS and following.argval in _CHANGING_METHODS:
                    names.add(step.argval)
            elif step.opname == "STORE_SUBSCR" and _start(step) in last_loaded:
                names.add(last_loaded[_start(step)])
            elif step.opname in ("STORE_ATTR", "STORE_GLOBAL", "STORE_DEREF"):
                is_note = {
                    "STORE_ATTR": last_loaded.get(_start(step)) == step.argval,
                    "STORE_GLOBAL": True,
                    "STORE_DEREF": step.argval in code.co_freevars,
                }
                if is_note[step.opname]:
                    names.add(step.argval)
    return names
