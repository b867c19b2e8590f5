"""A task is a code with its decoder on a channel. A seed and a number then fix each trial."""

import hashlib
import json
from dataclasses import dataclass

from .. import _checks
from .._keys import stream_key
from ..codes import Interleaved, LinearCode
from ..codes.grs.subfield import SubfieldSubcode
from ..codes.value import Value
from ..network import DistributedCode
from .channel import Channel, Key
from .trial import Trial

#: It changes whenever a seed would give other trials than before, or a trial another outcome.
STREAM_VERSION = 1
#: The numbers that describe a code, where it has them.
SIZES = "q", "m", "n", "k", "d", "s"

Parameters = dict[str, int | str]


def parameters(code: Value) -> Parameters:
    """The family and the sizes of a code, as far as they take no long computation."""
    row = code.code if isinstance(code, Interleaved | DistributedCode) else code
    assert isinstance(row, LinearCode)
    sizes = {"q": row.field.order, "n": row.n, "s": code.s if isinstance(code, Interleaved) else 1}
    if isinstance(row, SubfieldSubcode):
        sizes["m"] = row._extension.degree
    if row._metric is not None:
        sizes.update(q=row._metric[0].base.order, m=row._metric[0].degree)
    if not isinstance(row, SubfieldSubcode) or row._knows_k_soon:
        sizes["k"] = row.k
    if type(row).designed_distance is not LinearCode.designed_distance:
        sizes["d"] = row.designed_distance
    family = (code if isinstance(code, DistributedCode) else row)._class_name
    return {"family": family, **{name: sizes[name] for name in SIZES if name in sizes}}


@dataclass(frozen=True)
class Task:
    """A code and a channel."""

    code: Value
    channel: Channel

    def __post_init__(self) -> None:
        _checks.instance("code", self.code, Value, "a code such as ReedSolomon(255, 223)")
        _checks.instance("channel", self.channel, Channel, "a channel such as channels.Burst(3)")

    @property
    def id(self) -> str:
        """A hash that is the same on every machine, and that no spreadsheet takes for a number."""
        text = json.dumps([self.code._digest, self.channel._decoder, repr(self.channel)])
        return f"task-{hashlib.sha256(text.encode()).hexdigest()[:20]}"

    def key(self, seed: int) -> Key:
        """The key of the random streams."""
        purpose = "simulation", STREAM_VERSION, self.code._digest, repr(self.channel)
        return stream_key(_checks.integer("seed", seed), *purpose)

    def replay(self, seed: int, trial: int) -> Trial:
        """Draws and decodes one trial."""
        number = _checks.integer("trial", trial, 0, 2**63)
        return self.channel._replay(self.code, self.key(seed), number)
