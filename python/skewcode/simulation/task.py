"""A task is a code with its decoder on a channel. A seed and a number then fix each trial."""

import hashlib
import json
from dataclasses import dataclass

from .. import _checks
from .._keys import stream_key
from ..codes import Code
from ..codes.internal import Value, digest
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
    assert isinstance(code, Code | DistributedCode)
    return code.describe()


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
        text = json.dumps([digest(self.code), self.channel._decoder, repr(self.channel)])
        return f"task-{hashlib.sha256(text.encode()).hexdigest()[:20]}"

    def key(self, seed: int) -> Key:
        """The key of the random streams."""
        purpose = "simulation", STREAM_VERSION, digest(self.code), repr(self.channel)
        return stream_key(_checks.integer("seed", seed), *purpose)

    def replay(self, seed: int, trial: int) -> Trial:
        """Draws and decodes one trial."""
        number = _checks.integer("trial", trial, 0, 2**63)
        return self.channel._replay(self.code, self.key(seed), number)
