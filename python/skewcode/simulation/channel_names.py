"""Channels by their names, as campaign and results files give them."""

import dataclasses
import functools
import re

from ..formats.text import one_of, with_keys
from . import channels

KINDS: dict[str, type[channels.Channel]] = {
    "burst": channels.Burst,
    "symmetric": channels.Symmetric,
    "erasure": channels.Erasure,
    "awgn": channels.AWGN,
    "rank": channels.Rank,
    "sum-rank": channels.SumRank,
    "network": channels.Network,
    "local-erasure": channels.LocalErasure,
}


def _value(text: str) -> object:
    word = text.strip().lower()
    if word in ("true", "false"):
        return word == "true"
    if word.startswith("'"):
        return word.strip("'")
    return int(word) if word.isdigit() else float(word)


@functools.lru_cache(maxsize=4096)
def parse_channel(text: str) -> channels.Channel:
    """The channel with this `repr`. The text is taken apart, never evaluated."""
    try:
        name, arguments = re.split(r"\(", text.removesuffix(")"))
        kind = KINDS[one_of("channel", name, KINDS)]
        first, *others = arguments.split(",")
        options = {key: _value(value) for key, value in (other.split("=") for other in others)}
        names = [field.name for field in dataclasses.fields(kind)]
        return kind(**{names[0]: _value(first)}, **with_keys(options, names[1:]))
    except (ValueError, TypeError):
        raise ValueError(f"channel is {text!r:.80}, which is no channel like 'Burst(3)'") from None
