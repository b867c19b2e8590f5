"""The channel on which the local recovery of one symbol is simulated."""

from dataclasses import dataclass

import numpy as np

from .. import _checks, _native
from ..codes import EvaluationCode
from ..codes.internal import curve_count, native_curves
from ..errors import TooLargeError
from .channel import Channel, Key
from .trial import Trial

#: The most positions in all recovery sets of a symbol.
_MAX_POSITIONS = 2**24


@dataclass(frozen=True, repr=False)
class LocalErasure(Channel):
    """The first symbol is erased, and each other one with probability p. A trial succeeds if
    `repair_symbol` finds that symbol: if one of its recovery sets has fewer than r erasures."""

    p: float

    _axis = "erasure probability p"
    _outcome = "failure rate of local recovery"
    _decoder = "repair_symbol"

    def __post_init__(self) -> None:
        self._set(p=_checks.real("p", self.p, 0, 1))

    def _bind(self, code: object) -> tuple[EvaluationCode, _native.LocalRecovery]:
        example = "a LiftedRS, QuadraticLiftedRS or ReedMuller code"
        code = _checks.instance("the code for local recovery", code, EvaluationCode, example)
        if curve_count(code) * code.field.order > _MAX_POSITIONS:
            raise TooLargeError(
                f"the recovery sets of {code} have more than {_MAX_POSITIONS:,} positions"
            )
        return code, native_curves(code).recovery(self.p)

    def _experiment(self, code: object, full_chain: bool) -> _native.Experiment:
        return self._bind(code)[1].experiment()

    def _replay(self, code: object, key: Key, number: int) -> Trial:
        code, recovery = self._bind(code)
        erasures = np.unpackbits(recovery.draw(key, number), count=code.n, bitorder="little") > 0
        erasures[0], word = True, code.field.zeros(code.n)
        return Trial(
            code.field.zeros(code.k), word, erasures, code.repair_symbol(word, 0, erasures)
        )
