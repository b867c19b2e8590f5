"""Decoders that hand their work to another."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...algebra import FieldArray
from ...algebra.storage import Array
from .base import AnyDecoder, BatchDecoder, Decoded, accept, run


@dataclass(frozen=True)
class RowByRow(BatchDecoder):
    """Decodes the rows of interleaved words in one batch. A word fails if any of its rows does."""

    row_decoder: AnyDecoder
    rows: int

    def decode(self, words: FieldArray, erased: Array | None, threads: int) -> Decoded:
        rows = words.reshape(-1, words.shape[-1])
        if erased is not None:
            erased = np.repeat(erased, self.rows, axis=0)
        decoded = run(self.row_decoder, rows, erased, (len(rows),), threads)
        ok = decoded.ok.reshape(len(words), self.rows).all(1)
        return accept(words, decoded.codewords.reshape(words.shape), ok)


@dataclass(frozen=True)
class Shortened(BatchDecoder):
    """Decodes a shortened code in its parent, with the missing zeros put back in front."""

    parent_decoder: AnyDecoder
    zeros: int

    def decode(self, words: FieldArray, erased: Array | None, threads: int) -> Decoded:
        count, n = words.shape
        padded = words.ring.zeros((count, self.zeros + n))
        padded[:, self.zeros :] = words
        if erased is not None:
            erased = np.pad(erased, [(0, 0), (self.zeros, 0)])
        decoded = run(self.parent_decoder, padded, erased, (count,), threads)
        ok = decoded.ok & ~decoded.codewords[:, : self.zeros].any(1)
        return accept(words, decoded.codewords[:, self.zeros :], ok)
