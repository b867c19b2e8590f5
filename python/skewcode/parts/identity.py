"""The identity of a user's channel, decoder or code: its name, its parameters and its source.

The source is all of the user's own code that the part reaches: its methods and base classes, the
functions that these call, and the constants that they read. The rest of the file does not count, so
a script resumes after its limits were raised. Nor does what the part keeps notes in while it runs,
such as a cache. Installed libraries count by name only.
"""

import dataclasses
import functools
import hashlib
import json
import site
import sys
import sysconfig
from collections.abc import Callable, Collection
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType, NoneType
from typing import Any

import numpy as np

from . import bytecode

#: The hexadecimal digits of a fingerprint.
DIGITS = 12
#: What Python and its dataclasses put into a class, and what differs between their versions.
_BOOKKEEPING = {"_abc_impl", "_field_defaults", "_replace", "_make", "_asdict"}
#: What a part may keep notes in.
_NOTEBOOKS = (Collection, int, float, NoneType)
#: What these methods store is no note, but may be all that is left of a parameter.
_CONSTRUCTORS = "__init__", "__post_init__"


def is_built_in(kind: Callable[..., object]) -> bool:
    """Whether a class or function is one of ours."""
    return kind.__module__.partition(".")[0] == "skewcode"


@functools.cache
def _library_folders() -> list[Path]:
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return [Path(folder).resolve() for folder in folders]


def _is_library(module_name: str) -> bool:
    package = module_name.partition(".")[0]
    if package == "skewcode" or package in sys.builtin_module_names:
        return True
    file = getattr(sys.modules.get(module_name), "__file__", None)
    if file is None or package == "__main__":
        return False
    return any(map(Path(file).resolve().is_relative_to, _library_folders()))


class _Walk:
    """Describes a value by nested lists, down to the user's code and all that it depends on."""

    def __init__(self, own_package: str, notes: frozenset[str] = frozenset()) -> None:
        #: The package of the part is the user's even if it is installed.
        self._own_package = own_package
        self._notes = notes
        #: For each object that was met, its number. It is kept so that no other takes its id.
        self._seen: dict[int, tuple[int, object]] = {}
        self.codes: list[CodeType] = []
        self.modules: set[str] = set()

    def _is_users(self, module_name: str | None) -> bool:
        name = module_name or "__main__"
        package = name.partition(".")[0]
        if _is_library(name) and (package != self._own_package or package == "skewcode"):
            return False
        self.modules.add(name)
        return True

    def describe(self, value: Any) -> object:
        if value is None or isinstance(value, bool | int | float | complex | str | np.generic):
            plain = value.item() if isinstance(value, np.generic) else value
            return hex(plain) if isinstance(plain, int) else repr(plain)
        if isinstance(value, bytes | bytearray):
            return hashlib.sha256(value).hexdigest()
        if isinstance(value, np.ndarray):
            entries = value.tolist() if value.dtype == object else value.tobytes()
            return [value.dtype.str, value.shape, self.describe(entries)]
        if type(value) is tuple:
            return [self.describe(item) for item in value]
        if id(value) in self._seen:
            return ["again", self._seen[id(value)][0]]
        self._seen[id(value)] = len(self._seen), value
        description = self._describe_object(value)
        # Only what holds itself is described by its number, so shared and equal values are alike.
        if not isinstance(value, type | FunctionType):
            del self._seen[id(value)]
        return description

    def _describe_object(self, value: Any) -> object:
        match value:
            case type():
                return self._class(value)
            case FunctionType():
                return self._function(value)
            case ModuleType():
                return value.__name__
            case MethodType():
                return self.describe((value.__func__, value.__self__))
            case staticmethod() | classmethod():
                return self.describe(value.__func__)
            case property():
                return self.describe(value.fget)
            case functools.cached_property():
                return self.describe(value.func)
            case set() | frozenset():
                return sorted(json.dumps(self.describe(item)) for item in value)
            case list():
                return self.describe(tuple(value))
            case dict():
                return self.describe(tuple(value.items()))
        return self._instance(value)

    def _named(self, values: dict[str, object]) -> object:
        def is_note(name: str) -> bool:
            return name in self._notes and isinstance(values[name], _NOTEBOOKS)

        return [[name, self.describe(values[name])] for name in sorted(values) if not is_note(name)]

    def _class(self, kind: type) -> object:
        if not self._is_users(kind.__module__):
            return kind.__qualname__
        members = {
            name: member
            for name, member in vars(kind).items()
            if name not in _BOOKKEEPING and (not name.startswith("__") or _is_written(member))
        }
        return [kind.__name__, self.describe(kind.__bases__), self._named(members)]

    def _function(self, function: FunctionType) -> object:
        code = function.__code__
        if not self._is_users(function.__globals__.get("__name__")):
            return [function.__qualname__, self.describe(vars(function).get("__wrapped__"))]
        self.codes.append(code)
        read = bytecode.used_globals(code) & function.__globals__.keys()
        values = {name: function.__globals__[name] for name in read}
        for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
            try:
                values[name] = cell.cell_contents
            except ValueError:  # The variable has no value yet.
                continue
        values |= self._module_members(values, bytecode.used_names(code))
        defaults = self.describe((function.__defaults__, function.__kwdefaults__))
        return [bytecode.text(code), defaults, self._named(values), self._named(vars(function))]

    def _module_members(self, values: dict[str, object], names: set[str]) -> dict[str, object]:
        """What a function may take from the user's modules among the values, as in `mine.f(x)`."""
        members: dict[str, object] = {}
        pending = list(values.values())
        while pending:
            module = pending.pop()
            if isinstance(module, ModuleType) and self._is_users(module.__name__):
                for name in names & vars(module).keys():
                    if (key := f"{module.__name__}.{name}") not in members:
                        members[key] = vars(module)[name]
                        pending.append(members[key])
        return members

    def _instance(self, value: Any) -> object:
        """An object is what it would be pickled as. A wrapped function is that function."""
        kind = type(value)
        attributes = getattr(value, "__dict__", {})
        if wrapped := attributes.get("__wrapped__") or attributes.get("py_func"):
            return self.describe(wrapped)
        try:
            reduced = value.__reduce_ex__(2)
        except Exception:
            return self.describe(kind)
        if isinstance(reduced, str):
            return reduced
        make, arguments, state, items, pairs = (*reduced, None, None, None)[:5]
        if isinstance(state, dict):
            caches = {
                n for n in state if isinstance(getattr(kind, n, 0), functools.cached_property)
            }
            contents = self._named({name: state[name] for name in state.keys() - caches})
        else:
            contents = self.describe(state)
        recipe = kind, make, arguments, tuple(items or ()), tuple(pairs or ())
        return [self.describe(recipe), contents]


def _is_written(member: object) -> bool:
    """Whether a special method is the user's, and not one that `dataclass` has made."""
    function = getattr(member, "__wrapped__", member)
    if not isinstance(function, FunctionType) or function.__name__.startswith("__annotate"):
        return False
    return "__create_fn__" not in function.__code__.co_qualname and (
        function.__code__.co_filename != dataclasses.__file__
    )


@dataclasses.dataclass(frozen=True)
class Identity:
    """What is found out about a user's part."""

    #: A hash of its name, its parameters and its source.
    fingerprint: str
    #: The user's modules that it reaches, which another process may lack.
    modules: frozenset[str]


def identify(part: object, home: object) -> Identity:
    """The identity of a part, which is defined in the module of the class or function `home`."""
    package = (getattr(home, "__module__", None) or "").partition(".")[0]
    survey = _Walk(package)
    survey.describe(part)
    running = [code for code in survey.codes if code.co_name not in _CONSTRUCTORS]
    notes = frozenset(name for code in running for name in bytecode.changed_names(code))
    text = json.dumps(_Walk(package, notes).describe(part))
    return Identity(hashlib.sha256(text.encode()).hexdigest()[:DIGITS], frozenset(survey.modules))
