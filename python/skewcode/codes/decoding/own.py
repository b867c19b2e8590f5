"""Running a `decode` method that a user has written."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ...algebra import FieldArray
from ...algebra.storage import Array, Elements
from ..encoding import checked_output
from ..result import DecodeResult
from .base import BatchDecoder, Decoded, accept


def takes_erasures(signature: inspect.Signature) -> bool:
    """Whether a `decode` has that parameter."""
    parameters = signature.parameters
    return "erasures" in parameters or any(p.kind is p.VAR_KEYWORD for p in parameters.values())


def call_own(
    method: Callable[..., Any], name: str, words: Elements, erasures: Any, threads: int
) -> Any:
    """Calls a user's `decode` with those of `erasures` and `threads` that it takes by name."""
    signature = inspect.signature(method)
    options: dict[str, Any] = {}
    if takes_erasures(signature):
        options["erasures"] = erasures
    elif np.any(erasures):
        raise TypeError(f"there are erasures, but {name} has no parameter `erasures`")
    if "threads" in signature.parameters:
        options["threads"] = threads
    return method(words, **options)


class OwnDecoder(BatchDecoder):
    """A user's method, which may return a `DecodeResult` or just words.

    Of plain words, the codewords count as decoded.
    """

    def __init__(self, method: Callable[..., Any], contains: Callable[..., Any], name: str) -> None:
        self._method = method
        self._contains = contains
        self._name = name

    def decode(self, words: FieldArray, erased: Array | None, threads: int) -> Decoded:
        result = call_own(self._method, self._name, words.copy(), erased, threads)
        if isinstance(result, DecodeResult):
            codewords = checked_output(words.ring, result.codeword, words.shape, self._name)
            return accept(words, codewords, np.broadcast_to(result.ok, len(words)))
        codewords = checked_output(words.ring, result, words.shape, self._name)
        return accept(words, codewords, self._contains(codewords))
