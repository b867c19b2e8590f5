"""Running a `decode` method that a user has written."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from ...algebra import FieldArray
from ...algebra.storage import Array
from ..encoding import checked_output
from ..result import DecodeResult
from .base import BatchDecoder, Decoded, accept


class OwnDecoder(BatchDecoder):
    """Calls a user's method with the arguments that it takes.

    It may return a `DecodeResult`, or just words. Of those, the codewords count as decoded.
    """

    def __init__(self, method: Callable[..., Any], contains: Callable[..., Any], name: str) -> None:
        self._method = method
        self._contains = contains
        self._name = name
        parameters = inspect.signature(method).parameters
        takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters.values())
        self._takes_erasures = takes_any or "erasures" in parameters
        self._takes_threads = "threads" in parameters

    def decode(self, words: FieldArray, erased: Array | None, threads: int) -> Decoded:
        options: dict[str, Any] = {}
        if self._takes_erasures:
            options["erasures"] = erased
        elif erased is not None and erased.any():
            raise TypeError(f"there are erasures, but {self._name} has no parameter `erasures`")
        if self._takes_threads:
            options["threads"] = threads
        result = self._method(words.copy(), **options)
        if isinstance(result, DecodeResult):
            codewords = checked_output(words.ring, result.codeword, words.shape, self._name)
            return accept(words, codewords, np.broadcast_to(result.ok, len(words)))
        codewords = checked_output(words.ring, result, words.shape, self._name)
        return accept(words, codewords, self._contains(codewords))
