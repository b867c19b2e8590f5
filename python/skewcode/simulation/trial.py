"""A single trial of a simulation."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..algebra import FieldArray
from ..codes import DecodeResult, LocalRepair
from ..network import Delivery


@dataclass(frozen=True, eq=False, repr=False)
class Trial:
    """One trial, from `replay`. Except on a network, zero is sent and the error is received."""

    message: FieldArray
    received: FieldArray
    #: The mask of erasures, or None on a network.
    erasures: NDArray[np.bool_] | None
    decoded: DecodeResult | Delivery | LocalRepair

    @property
    def outcome(self) -> Literal["success", "failure", "miscorrection"]:
        """How the trial was counted."""
        if not self.decoded.ok:
            return "failure"
        if isinstance(self.decoded, LocalRepair):
            return "success"
        return "success" if (self.decoded.message == self.message).all() else "miscorrection"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Trial) or self.decoded != other.decoded:
            return False
        return all(
            np.array_equal(getattr(self, name), getattr(other, name))
            for name in ("message", "received", "erasures")
        )

    def __repr__(self) -> str:
        return f"<Trial: {self.outcome}>"
