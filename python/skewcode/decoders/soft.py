"""What the decoders share that take log-likelihood ratios."""

from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np

from .. import _checks, _native
from .._native import soft
from ..algebra import FieldArray
from ..algebra.internal import native_ring, stored, wrap
from ..algebra.storage import Array
from ..channels import Reception
from ..channels.base import check_code
from ..channels.reception import read_llr
from ..codes import Code, DecodeResult
from ..codes.decoding.base import Decoded
from ..codes.decoding.erasures import erased_symbols
from ..codes.internal import decode_result, read_batch
from .base import BuiltInDecoder, decode_natively


def _are_real(words: object) -> bool:
    while isinstance(words, list | tuple) and words:
        words = words[0]
    return isinstance(words, float) or (
        isinstance(words, np.ndarray | np.generic) and words.dtype.kind == "f"
    )


class SoftDecoder(BuiltInDecoder):
    """A decoder of ratios. An erased symbol has the ratios 0, and there the words give the signs.

    Adding a codeword to the hard decisions never changes which bits it flips. So no tie favours
    the zero word.
    """

    #: Whether it also decodes hard decisions, as ratios of one magnitude.
    _takes_hard_decisions: ClassVar[bool] = False
    _guesses_erasures = True

    @abstractmethod
    def _bind_soft(self, code: Any) -> _native.SoftDecoder | None:
        """The decoder in the core. Only without one is `_decode_in_python` called."""

    def _decode_in_python(self, code: Code, words: FieldArray, llr: Array) -> Decoded:
        raise NotImplementedError

    def check(self, code: Code) -> None:
        """Raises a `ValueError` unless the symbols of the code are made of bits."""
        if check_code(code).field.characteristic != 2:
            raise ValueError(
                f"{self} works on bits, so it needs characteristic 2, not {code.field}"
            )

    def _bind(self, code: Any, has_errors: bool) -> _native.Decoder:
        decoder = self._bind_soft(code)
        assert decoder is not None
        return decoder.hardened(native_ring(code.field))

    def _check_input(self, code: Any, has_llr: bool, source: str) -> None:
        if has_llr:
            self._bind_soft(code)
        elif self._takes_hard_decisions:
            self._bind(code, has_errors=True)
        else:
            raise ValueError(
                f"{self} needs log-likelihood ratios, but {source} has no llr; the channel BPSK "
                "(--channel bpsk) gives them, and Reception.from_llr takes your own"
            )

    def _decode(self, code: Code, reception: Reception) -> DecodeResult:
        if reception.llr is None:
            if _are_real(reception.words):
                raise TypeError(
                    f"{self} takes words or a Reception, not real numbers; for log-likelihood "
                    "ratios pass channels.Reception.from_llr(code, llr)"
                )
            self._check_input(code, False, "the reception")
            return decode_natively(self._bind(code, has_errors=True), code, reception)

        words = read_batch(code, reception.words, code.word_shape, "words")
        axes = len(code.word_shape)
        batch = words.shape[:-axes]
        threads = _checks.threads(None)
        erasures = reception.erasures
        llr = read_llr(reception.llr, words, "the llr")
        if erasures is not None and (mask := erased_symbols(erasures, words.shape, axes)).any():
            llr = llr.copy()
            llr[np.broadcast_to(mask, words.shape)] = 0
        decoder = self._bind_soft(code)
        if decoder is None:
            return decode_result(code, self._decode_in_python(code, words, llr))
        ok, codewords, errors = soft.decode(decoder, stored(words), llr, batch, threads)
        decoded = Decoded(ok, wrap(code.field, codewords), wrap(code.field, errors))
        return decode_result(code, decoded)
