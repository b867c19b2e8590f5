"""What a decoder returns."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from ..algebra import FieldArray


class DecodeResult:
    """The outcome of `decode`, with the batch axes of the received words. Its arrays are read-only.

    Where `ok` is true, `codeword` is a true codeword. Where it is false, `codeword` is the
    received word unchanged, `error` is zero, and `message` is merely read off that word.
    """

    def __init__(
        self,
        ok: Any,
        codeword: FieldArray,
        error: FieldArray,
        read: Callable[[FieldArray], FieldArray],
    ) -> None:
        self._ok = np.asarray(ok)
        self._codeword = codeword._frozen()
        self._error = error._frozen()
        self._read = read
        self._ok.flags.writeable = False

    @property
    def ok(self) -> Any:
        """Whether each word was decoded."""
        return self._ok if self._ok.ndim else bool(self._ok)

    @property
    def codeword(self) -> FieldArray:
        """The decoded words."""
        return self._codeword

    @property
    def error(self) -> FieldArray:
        """The received words minus the decoded ones."""
        return self._error

    @cached_property
    def message(self) -> FieldArray:
        """The messages that `encode` turns into the decoded words, computed on first use."""
        return self._read(self.codeword)._frozen()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DecodeResult):
            return NotImplemented
        pairs = (
            (getattr(self, name), getattr(other, name))
            for name in ("ok", "codeword", "error", "message")
        )
        return self.codeword.ring == other.codeword.ring and all(
            np.array_equal(*pair) for pair in pairs
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return DecodeResult, (self._ok, self.codeword, self.error, self._read)

    def __bool__(self) -> bool:
        raise TypeError("a decoding result is neither true nor false; look at its attribute ok")

    def __repr__(self) -> str:
        if self._ok.ndim == 0:
            return f"<DecodeResult: ok={self.ok}, {np.sum(self.error != 0)} symbols changed>"
        return f"<DecodeResult: {self._ok.sum():,} of {self._ok.size:,} words ok>"
