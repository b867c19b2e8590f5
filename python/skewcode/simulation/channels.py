"""Channels, for `simulate` and for your own words.

A position is a symbol of a plain word, or a column of an interleaved one. Erasures always strike
whole positions, and an erased position has no error.

>>> code = sc.ReedSolomon(15, 9)
>>> sent = code.encode(code.field.random((100, 9), seed=1))
>>> received, erasures = sc.channels.Burst(2, erasures=2).apply(code, sent, seed=2)
>>> bool((code.decode(received, erasures).codeword == sent).all())
True
"""

from .channel import Channel, Reception
from .hamming_channels import AWGN, Burst, Erasure, Symmetric
from .local_channel import LocalErasure
from .rank_channels import Network, Rank, SumRank

__all__ = [
    "AWGN",
    "Burst",
    "Channel",
    "Erasure",
    "LocalErasure",
    "Network",
    "Rank",
    "Reception",
    "SumRank",
    "Symmetric",
]
