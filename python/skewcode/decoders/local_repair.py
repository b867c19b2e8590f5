"""The repair of one symbol from a few others."""

from dataclasses import dataclass

from .. import _checks, codes
from ..channels import Reception
from ..codes import Code, EvaluationCode
from ..codes.internal import curve_count, native_curves
from ..errors import TooLargeError
from .base import BuiltInDecoder, NativeForm

#: The symbol that is repaired. The codes' symmetries make it as good as any.
POSITION = 0
#: The most positions in all recovery sets of a symbol.
_MAX_POSITIONS = 2**24


@dataclass(frozen=True, repr=False)
class LocalRepair(BuiltInDecoder):
    """Finds the first symbol by `code.repair_symbol`, and gives that method's result.

    It succeeds if one of the symbol's recovery sets has fewer than r erasures and no error. A trial
    is judged by that symbol alone, so no errors of the message are counted. It takes `LiftedRS`,
    `QuadraticLiftedRS` and `ReedMuller` codes.

    Examples:
        >>> code, channel = sc.LiftedRS(8, 4), sc.channels.LocalErasure(0.3)
        >>> sc.simulate(code, channel, decoder=sc.decoders.LocalRepair(), max_trials=1000).errors
        0
    """

    zero_suffices = True
    _outcome = "failure rate of local recovery"

    def check(self, code: Code) -> None:
        """Raises an error if the code has no recovery sets, or too many."""
        example = "a LiftedRS, QuadraticLiftedRS or ReedMuller code"
        code = _checks.instance("the code for local recovery", code, EvaluationCode, example)
        if curve_count(code) * code.field.order > _MAX_POSITIONS:
            raise TooLargeError(
                f"the recovery sets of {code} have more than {_MAX_POSITIONS:,} positions"
            )
        native_curves(code)

    def _bind(self, code: EvaluationCode, has_errors: bool) -> NativeForm:
        return native_curves(code)

    def _decode(self, code: EvaluationCode, reception: Reception) -> codes.LocalRepair:
        return code.repair_symbol(reception.words, POSITION, reception.erasures)
