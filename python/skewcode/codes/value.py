"""Objects that are known by the arguments they were made from."""

import hashlib
import json
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

from ..algebra import RingArray, SkewPolynomial
from ..algebra.internal import ring_arguments, stored
from ..algebra.ring import Ring
from ..algebra.storage import raw


class Value(ABC):
    """It never changes, and compares, hashes and pickles by its class and arguments."""

    @abstractmethod
    def _arguments(self) -> tuple[Any, ...]:
        """The arguments from which the class makes this object again."""

    @property
    def _class_name(self) -> str:
        """The name of the library's class, also for a user's subclass."""
        return next(c for c in type(self).__mro__ if c.__module__.startswith("skewcode.")).__name__

    def _has_own(self, method: str) -> bool:
        """Whether a user supplies this method in place of the library's."""
        owner = next((c for c in type(self).__mro__ if method in vars(c)), Value)
        return method in vars(self) or not owner.__module__.startswith("skewcode.")

    @property
    def _is_native(self) -> bool:
        return not (self._has_own("encode") or self._has_own("decode"))

    @cached_property
    def _digest(self) -> str:
        """A hash of the family and the parameters. It keys the random streams of simulations."""
        text = json.dumps([self._class_name, *self._arguments()], default=_describe)
        return hashlib.sha256(text.encode()).hexdigest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments()

    def __repr__(self) -> str:
        return f"<{self}>"


def _describe(argument: object) -> Any:
    """A parameter in a form that JSON takes."""
    if isinstance(argument, Value):
        return argument._digest
    if isinstance(argument, Ring):
        return ring_arguments(argument)
    if isinstance(argument, SkewPolynomial):
        return [argument.ring.theta.images, argument.ring.delta.images, argument.coefficients]
    assert isinstance(argument, RingArray)
    return [argument.ring, argument.shape, hashlib.sha256(raw(stored(argument)).data).hexdigest()]


def digest(value: Value) -> str:
    """A hash of the family and the parameters. It keys the random streams of simulations."""
    return value._digest


def is_native(value: Value) -> bool:
    """Whether the library encodes and decodes: no class of a user supplies either method."""
    return value._is_native
