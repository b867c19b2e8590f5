"""Where the modules of earlier releases have gone. A pickle names the module of each class."""

import importlib
import sys
from types import ModuleType

#: For each module that is gone, those that hold its names now.
MOVED: dict[str, tuple[str, ...]] = {}


class _MovedModule(ModuleType):
    """Stands in for a module that is gone, and looks its names up in their new places."""

    def __getattr__(self, name: str) -> object:
        if not name.startswith("__"):
            for place in MOVED[self.__name__.removeprefix("skewcode.")]:
                module = importlib.import_module(f"skewcode.{place}")
                if hasattr(module, name):
                    return getattr(module, name)
        raise AttributeError(f"module '{self.__name__}' has no attribute '{name}'")


def register() -> None:
    """Makes the old names importable."""
    for old in MOVED:
        sys.modules[f"skewcode.{old}"] = _MovedModule(f"skewcode.{old}")
