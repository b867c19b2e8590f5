"""What the other packages need of the codes beyond their public members. It is not for users.

Each name is defined next to the class whose private members it reads.
"""

from .code import (
    Description,
    call_decode,
    information_positions,
    make_words,
    native_decoder,
    read_batch,
    read_messages,
    row_count,
    span_of,
)
from .encoding import checked_output
from .grs.goppa import random_goppa_polynomial
from .grs.list_decoder import Candidates, list_candidates
from .grs.subfield import (
    SubfieldSubcode,
    extension_field,
    locator_extension,
    random_locators,
    smallest_field,
)
from .local.evaluation import curve_count, native_curves
from .sum_rank.linearized import native_code
from .value import Value, digest, is_native

__all__ = [
    "Candidates",
    "Description",
    "SubfieldSubcode",
    "Value",
    "call_decode",
    "checked_output",
    "curve_count",
    "digest",
    "extension_field",
    "information_positions",
    "is_native",
    "list_candidates",
    "locator_extension",
    "make_words",
    "native_code",
    "native_curves",
    "native_decoder",
    "random_goppa_polynomial",
    "random_locators",
    "read_batch",
    "read_messages",
    "row_count",
    "smallest_field",
    "span_of",
]
